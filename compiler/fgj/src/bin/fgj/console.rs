//! Everything that a command prints, and the exit status that follows from it.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Stdout, Write, stderr, stdout};
use std::process;

use fgj_driver::{Compilation, MethodTypings, Outcome, Why};
use fgj_source::{Code, Color, Diagnostic, Severity, Sources, limits};

use crate::json;
use crate::options::{Format, Options};

/// A command can't go on, and the console has been told why.
pub struct Stop;

pub struct Console {
    stdout: BufWriter<Stdout>,
    color: Color,
    /// Under `--format json`, collects all that there is to say until the end.
    document: Option<json::Document>,
    worst: Severity,
}

impl Console {
    pub fn new(options: Options) -> Self {
        Self {
            stdout: BufWriter::new(stdout()),
            color: options.color(),
            document: (options.format == Format::Json).then(json::Document::default),
            worst: Severity::Warning,
        }
    }

    /// Prints a part of the command's result.
    pub fn print(&mut self, text: impl Display) -> Result<(), Stop> {
        if let Some(document) = &mut self.document {
            document.add_output(text);
            return Ok(());
        }
        write!(self.stdout, "{text}").map_err(|error| self.output_failed(&error))
    }

    /// Prints the texts of several files as one program.
    pub fn print_files(&mut self, texts: &[String]) -> Result<(), Stop> {
        for (position, text) in texts.iter().enumerate() {
            self.print(text)?;
            // The last line may be a comment, which must not swallow the next file's first.
            if position + 1 < texts.len() && !text.ends_with(['\n', '\r']) {
                self.print('\n')?;
            }
        }
        Ok(())
    }

    pub fn print_typings(&mut self, methods: Vec<MethodTypings>, limit: usize) -> Result<(), Stop> {
        if let Some(document) = &mut self.document {
            document.set_signatures(methods);
            return Ok(());
        }
        for MethodTypings { class, method, signatures, cut_short } in methods {
            for signature in &signatures {
                self.print(format_args!("{class}.{method}: {signature}\n"))?;
            }
            if cut_short {
                let count = signatures.len();
                let why = match count < limit {
                    true => "the search for more gave up",
                    false => "raise --limit for more",
                };
                self.remark(format_args!(
                    "note: the list for {class}.{method} is cut short at {count}; {why}\n"
                ));
            }
        }
        Ok(())
    }

    pub fn print_why(&mut self, compilation: &Compilation, why: Why) -> Result<(), Stop> {
        self.print(compilation.show_why(&why))?;
        if let Some(document) = &mut self.document {
            document.set_why(&compilation.sources, why);
        }
        Ok(())
    }

    /// Reports what a stage has to say, and gives its result if it has one.
    pub fn accept<T>(&mut self, sources: &Sources, outcome: Outcome<T>) -> Result<T, Stop> {
        self.report(sources, &outcome.diagnostics);
        outcome.value.ok_or(Stop)
    }

    pub fn report(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) {
        self.worst = diagnostics.iter().map(Diagnostic::severity).fold(self.worst, Severity::max);
        let omitted = diagnostics.len().saturating_sub(limits::DIAGNOSTICS);
        if let Some(document) = &mut self.document {
            return document.add_diagnostics(sources, Diagnostic::reported(diagnostics), omitted);
        }
        for diagnostic in Diagnostic::reported(diagnostics) {
            self.remark(diagnostic.render(sources, self.color));
        }
        if omitted > 0 {
            self.remark(format_args!("note: {omitted} more are not shown\n"));
        }
    }

    /// Reports a diagnostic that points at no source text.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> Stop {
        self.report(&Sources::default(), &[diagnostic]);
        Stop
    }

    pub fn exit(mut self) -> ! {
        if let Some(document) = self.document.take() {
            let _ = self.print(format_args!("{document}\n"));
        }
        if let Err(error) = self.stdout.flush() {
            self.output_failed(&error);
        }
        process::exit(match self.worst {
            Severity::Warning => 0,
            Severity::Error => 1,
            Severity::Usage => 2,
            Severity::Failure => 3,
            Severity::Limit => 4,
            Severity::Bug => 70,
        })
    }

    /// Writes to standard error, after the output so far. If that fails, there is no one to tell.
    fn remark(&mut self, text: impl Display) {
        let _ = self.stdout.flush();
        let _ = stderr().write_all(text.to_string().as_bytes());
    }

    /// A reader that has closed the pipe has all that it wants, which is no failure.
    fn output_failed(&mut self, error: &io::Error) -> Stop {
        if error.kind() != ErrorKind::BrokenPipe && self.worst != Severity::Usage {
            let why = crate::input::cause(error);
            self.fail(Diagnostic::new(Code::Unwritable, format!("can't write the output: {why}")));
        }
        Stop
    }
}
