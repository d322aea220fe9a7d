//! Java output, in the package that the program declares.

use fgj_java::{JavaFile, Package};
use fgj_source::Diagnostic;

use crate::{Compilation, Typed};

impl<'a> Compilation<'a> {
    /// `package` takes the place of the one that the files declare.
    pub fn java(
        &self,
        typed: &Typed<'a>,
        package: Option<Package>,
    ) -> Result<Vec<JavaFile>, Diagnostic> {
        fgj_java::translate(self.program(), &typed.derivation, &fgj_java::Options { package })
    }
}
