//! A scratch directory in which `sh` runs commands, with the `fgj` under test on its path.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

use crate::{Answer, Result, binary, ensure, programs_below, root};

pub struct Shell {
    directory: TempDir,
}

impl Shell {
    pub fn new() -> Result<Self> {
        Ok(Self { directory: TempDir::new()? })
    }

    pub fn directory(&self) -> &Path {
        self.directory.path()
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result {
        let path = self.directory().join(name);
        fs::create_dir_all(path.parent().ok_or("a file is in a directory")?)?;
        Ok(fs::write(path, contents)?)
    }

    /// Copies the programs of a folder of the test suite to where a checkout has them.
    pub fn copy_folder(&self, folder: &str) -> Result {
        programs_below(&root().join(folder)).iter().try_for_each(|path| {
            self.write(Path::new("testsuite").join(path.strip_prefix(root())?), fs::read(path)?)
        })
    }

    /// A crash of `fgj` is never the expected answer, so it is an error.
    pub fn run(&self, command: &str) -> Result<Answer> {
        let path = env::var_os("PATH").unwrap_or_default();
        let path = binary().parent().map(Path::to_owned).into_iter().chain(env::split_paths(&path));
        let output = Command::new("sh")
            .args(["-c", command])
            .current_dir(self.directory())
            .env("PATH", env::join_paths(path)?)
            .env_remove("NO_COLOR")
            .stdin(Stdio::null())
            .output()?;
        let answer = Answer::from(output);
        ensure!(!matches!(answer.status, -1 | 70 | 101 | 126..), "`{command}` crashed:\n{answer}");
        Ok(answer)
    }
}
