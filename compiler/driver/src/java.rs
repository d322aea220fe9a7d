//! Java output, in the package that the program declares.

use fgj_java::{JavaFile, Package};
use fgj_source::{Code, Diagnostic};

use crate::{Compilation, Typed};

impl<'a> Compilation<'a> {
    /// `package` takes the place of the one that the files declare.
    pub fn java(
        &self,
        typed: &Typed<'a>,
        package: Option<Package>,
    ) -> Result<Vec<JavaFile>, Diagnostic> {
        let package = if package.is_some() { package } else { self.declared_package()? };
        fgj_java::translate(self.program(), &typed.derivation, &fgj_java::Options { package })
    }

    /// A program has one namespace, so its classes all go into one package.
    fn declared_package(&self) -> Result<Option<Package>, Diagnostic> {
        let declarations = self.resolved.files.iter().filter_map(|file| file.package);
        let mut declared = declarations.map(|package| {
            let parts = package.path.iter().map(|part| &self.program().names[part.symbol]);
            (parts.collect::<Vec<_>>().join("."), package.span)
        });
        let Some((name, span)) = declared.next() else { return Ok(None) };
        let refusal = |message: String| {
            Diagnostic::new(Code::BadArgument, message).help("name the package with `--package`")
        };
        if let Some((other, place)) = declared.find(|(other, _)| *other != name) {
            let message = format!(
                "the Java output has one package, and can't have both `{name}` and `{other}`"
            );
            return Err(refusal(message).label(place, "").label(span, ""));
        }
        let refused = |why| refusal(format!("Java has no package `{name}`")).label(span, why);
        name.parse().map(Some).map_err(|why: String| refused(why))
    }
}
