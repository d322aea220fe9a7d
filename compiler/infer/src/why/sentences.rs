//! The one sentence that sums up a part of a signature.

use fgj_source::Label;
use fgj_types::{MethodId, Param, Program, Scope, Signature, Ty, TyKind};

use super::{Cause, Part};
use crate::environment::Environment;
use crate::preferences::Rule;
use crate::reason::Constraint;
use crate::report::{self, Scene};

/// A parameter of a method, or its result.
pub(super) struct Subject<'p, 'a> {
    program: &'p Program<'a>,
    method: MethodId,
    signature: Signature<'a>,
    /// The result comes after the parameters.
    pub position: usize,
}

impl<'p, 'a> Subject<'p, 'a> {
    pub fn new(
        program: &'p Program<'a>,
        method: MethodId,
        signature: Signature<'a>,
        position: usize,
    ) -> Self {
        Self { program, method, signature, position }
    }

    pub fn parameter(&self) -> Option<&'p str> {
        let name = self.program[self.method].params.get(self.position)?;
        Some(&self.program.names[name.symbol])
    }

    fn type_in(&self, signature: Signature<'a>) -> Ty<'a> {
        signature.params.get(self.position).copied().unwrap_or(signature.result)
    }

    fn scope_of(&self, signature: Signature<'a>) -> Scope<'a> {
        self.program.scope(self.program[self.method].class, signature.generics)
    }

    /// Its type in a typing, or the bound of that.
    pub fn head_in(&self, signature: Signature<'a>) -> Ty<'a> {
        self.scope_of(signature).bound(self.type_in(signature))
    }

    /// `T extends Animal` for a type parameter of the method that has a bound.
    fn spelt_in(&self, signature: Signature<'a>) -> String {
        let show = |ty| format!("{:.32}", self.program.show(ty, self.scope_of(signature)));
        let (ty, head) = (self.type_in(signature), self.head_in(signature));
        match ty.kind() {
            TyKind::Param(Param::Method(_)) if !head.is_object() => {
                format!("{} extends {}", show(ty), show(head))
            }
            _ => show(ty),
        }
    }

    /// Its other types in some typings, each once.
    pub fn alternatives(&self, others: &[Signature<'a>]) -> Vec<String> {
        let mut all = vec![self.spelt_in(self.signature)];
        for spelt in others.iter().map(|&other| self.spelt_in(other)) {
            all.extend(Some(spelt).filter(|spelt| !all.contains(spelt)));
        }
        all.split_off(1)
    }

    pub fn sentence(&self, because: &str) -> String {
        let name = self.parameter().map_or("the result".to_owned(), |name| format!("`{name}`"));
        let said = report::indefinite(&self.spelt_in(self.signature));
        format!("{name} is {said}{because}")
    }

    fn part(&self, cause: Cause, because: &str, labels: Vec<Label>) -> Part {
        let ty = self.program.show(self.type_in(self.signature), self.scope_of(self.signature));
        Part {
            parameter: self.parameter().map(str::to_owned),
            ty: format!("{ty:.32}"),
            cause,
            sentence: self.sentence(because),
            labels,
            notes: Vec::new(),
            alternatives: Vec::new(),
        }
    }

    /// The part, unless it is inferred.
    pub fn declared(&self, env: &Environment<'_, 'a>) -> Option<Part> {
        let program = self.program;
        let written = |method: MethodId| {
            let written = program[method].written;
            written.params.get(self.position).copied().unwrap_or(written.result)
        };
        let label = |span| Label { span, message: "written here".to_owned() };
        if let Some(own) = written(self.method) {
            return Some(self.part(Cause::Written, ", as written", vec![label(own.span)]));
        }
        let given = |method: MethodId| {
            program[method].overrides.iter().copied().find(|&m| env.families.given[m].is_some())
        };
        let is_given = env.families.given[self.method].is_some();
        if !is_given && (self.parameter().is_none() || given(self.method).is_none()) {
            return None;
        }
        let above: Vec<_> = std::iter::successors(given(self.method), |&m| given(m)).collect();
        let source = above.iter().find_map(|&method| Some((method, written(method)?)));
        let Some((method, ty)) = source else {
            return Some(self.part(Cause::Inherited, "", Vec::new()));
        };
        let because =
            format!(", as in {}, which this method overrides", report::method(program, method));
        let labels = (!program[program[method].class].in_library).then(|| label(ty.span));
        Some(self.part(Cause::Inherited, &because, labels.into_iter().collect()))
    }

    /// The part without its labels, from the rules of its decisions and from its constraints.
    pub fn inferred(
        &self,
        rules: impl Iterator<Item = Rule>,
        constraints: &[Constraint],
        scene: Scene,
    ) -> Part {
        let (ty, is_parameter) = (self.type_in(self.signature), self.parameter().is_some());
        let is_generic = matches!(ty.kind(), TyKind::Param(Param::Method(_)));
        let mut elsewhere = Vec::new();
        for method in constraints.iter().map(|&constraint| scene.places.method_of(constraint)) {
            let name = method
                .map_or("the main expression".to_owned(), |m| report::method(self.program, m));
            elsewhere.extend(
                Some(name).filter(|name| method != Some(self.method) && !elsewhere.contains(name)),
            );
        }
        let elsewhere = report::list(&elsewhere, "and");
        let is_free = is_parameter && self.head_in(self.signature).is_object();
        let is_unused = constraints.iter().all(|c| matches!(c, Constraint::Override(_)));
        let (cause, because) = match rules.filter_map(preference).min_by_key(|&(rank, ..)| rank) {
            _ if is_free && is_generic => (
                Cause::Free,
                ", a type parameter: nothing asks for a class, and the signature passes the type on".to_owned(),
            ),
            _ if is_free && is_unused && ty.is_object() => (Cause::Free, ": nothing asks more of it".to_owned()),
            Some((_, name, does)) => (Cause::Chosen(name), format!(", by the rule \"{name}\": {does}")),
            None if is_unused && !is_parameter => {
                (Cause::Free, ": the method never returns, so any type would do".to_owned())
            }
            None => (Cause::Forced, match (is_parameter, elsewhere.is_empty()) {
                (true, true) => ": its uses need that".to_owned(),
                (false, true) => ": that is what the method returns".to_owned(),
                (true, false) => format!(": that follows from its uses, and from {elsewhere}"),
                (false, false) => format!(": that follows from what the method returns, and from {elsewhere}"),
            }),
        };
        self.part(cause, &because, Vec::new())
    }
}

/// The rank of a rule among those that may be named for one part, its name, and what it does.
fn preference(rule: Rule) -> Option<(u8, &'static str, &'static str)> {
    Some(match rule {
        Rule::NoWarning => {
            (1, "no warning", "with it, a cast can be checked when the program runs")
        }
        Rule::Implementable => (
            2,
            "an abstract method can be implemented",
            "such a method uses the type parameters of its class",
        ),
        Rule::NearBeforeFar => (
            3,
            "near before far",
            "of several meanings of a name or an operator, the nearest that fits is taken",
        ),
        Rule::ParametersFirst => {
            (4, "parameters before results", "a parameter is no narrower than its uses need")
        }
        Rule::LeastSupertype => {
            (5, "least common supertype", "it is the narrowest type that takes in all its values")
        }
        Rule::Maximal => {
            (6, "maximal", "no other typing of the method and its overrides allows more")
        }
        Rule::SimplestForm => {
            (7, "simplest form", "a signature has no type parameter that it can spare")
        }
        Rule::Hidden | Rule::WellFormed => return None,
    })
}
