//! The paper's algorithm, step by step.

use fgj_check::Member;
use fgj_paper::{Explanation, Guide};
use fgj_source::{Budget, Code, Diagnostic, Severity};
use fgj_types::MethodId;

use crate::{Compilation, Options, Outcome, Typed};

impl<'a> Compilation<'a> {
    /// Explains the whole program, or one method, named like `Pair.setfst`.
    pub fn explain(&self, method: Option<&str>, budget: Budget) -> Outcome<Explanation> {
        let mut diagnostics = self.resolved.diagnostics.clone();
        diagnostics.extend(self.resolved.refuse_java("`fgj explain`"));
        Outcome::new((), diagnostics).and_then(|()| {
            let method = method.map(|name| self.method_named(name)).transpose()?;
            Ok(fgj_paper::explain(self.program(), &self.sources, method, budget, || {
                self.guide(budget)
            }))
        })
    }

    /// The default solver's answer, or its first error.
    fn guide(&self, budget: Budget) -> Result<Guide<'a>, Diagnostic> {
        let outcome = self.infer(Options { budget, ..Options::default() });
        let Some(Typed { completion, derivation }) = outcome.value else {
            let mut errors = outcome.diagnostics.into_iter();
            let first = errors.find(|found| found.severity() > Severity::Warning);
            return Err(first.expect("inference says why it has no result"));
        };
        let owners = derivation.members.iter_enumerated().filter_map(|(expr, member)| {
            Some(match (*member)? {
                Member::Field { class, .. } => (expr, class),
                Member::Method { method, .. } => (expr, self.program()[method].class),
            })
        });
        Ok(Guide { completion, owners: owners.collect() })
    }

    /// The user's method that is named like `Pair.setfst`.
    pub fn method_named(&self, name: &str) -> Result<MethodId, Diagnostic> {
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
