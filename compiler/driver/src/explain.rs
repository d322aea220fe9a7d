//! The paper's algorithm, step by step.

use fgj_paper::Explanation;
use fgj_source::{Budget, Code, Diagnostic};
use fgj_types::MethodId;

use crate::{Compilation, Outcome};

impl Compilation<'_> {
    /// Explains the whole program, or one method, named like `Pair.setfst`.
    pub fn explain(&self, method: Option<&str>, budget: Budget) -> Outcome<Explanation> {
        self.resolution().and_then(|()| {
            let method = method.map(|name| self.method_named(name)).transpose()?;
            Ok(fgj_paper::explain(self.program(), &self.sources, method, budget))
        })
    }

    fn method_named(&self, name: &str) -> Result<MethodId, Diagnostic> {
        let named =
            || self.own_methods().map(|method| (method, self.program().method_name(method)));
        named().find(|(_, known)| known == name).map(|(method, _)| method).ok_or_else(|| {
            let nearest = named()
                .map(|(_, known)| known)
                .min_by_key(|known| strsim::levenshtein(known, name));
            let help =
                nearest.map(|nearest| format!("name a method with its class, as in `{nearest}`"));
            let message = format!("`{name}` is neither a file nor a method of the program");
            Diagnostic { help, ..Diagnostic::new(Code::BadArgument, message) }
        })
    }
}
