//! javac and the JVM as judges. One process serves all the programs of a test.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::TempDir;

use crate::{Result, ensure, is_installed};

pub struct Judge {
    process: Child,
    answers: BufReader<ChildStdout>,
    /// Has the classes of the last program.
    classes: TempDir,
}

impl Judge {
    /// Nothing without a JDK.
    pub fn start() -> Result<Option<Judge>> {
        if !is_installed("javac", &["-version"]) {
            return Ok(None);
        }
        let mut java = Command::new("java");
        java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xss64m"]);
        java.arg(crate::root().join("src/Judge.java"));
        let mut process = java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(process.stdout.take().ok_or("the judge has no pipe")?);
        Ok(Some(Judge { process, answers, classes: TempDir::new()? }))
    }

    /// The first error, if there is one. It starts with javac's key for it.
    pub fn compile(&mut self, source: &str) -> Result<Option<String>> {
        self.classes = TempDir::new()?;
        fs::write(self.classes.path().join("Program.java"), source)?;
        Ok(Some(self.ask("compile")?).filter(|error| !error.is_empty()))
    }

    /// The value of `Main.result()` in the last program, or the class of its exception.
    pub fn run(&mut self) -> Result<String> {
        self.ask("run")
    }

    fn ask(&mut self, request: &str) -> Result<String> {
        let requests = self.process.stdin.as_mut().ok_or("the judge has no pipe")?;
        writeln!(requests, "{request} {}", self.classes.path().display())?;
        let mut answer = String::new();
        ensure!(self.answers.read_line(&mut answer)? > 0, "the judge has died");
        Ok(answer.trim_end().to_owned())
    }
}

impl Drop for Judge {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
