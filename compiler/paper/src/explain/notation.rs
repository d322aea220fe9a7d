//! Types and constraints in the paper's notation, with a small letter for each variable.

use std::fmt::Display;

use fgj_source::{Sources, Span};
use fgj_types::{Param, Program, Scope, Ty, TyKind, TypeParam};

use crate::constraint::{Alternative, Assumption, Constraint, Delayed, Problem};
use crate::repairs::MAX_FRESH_VARS;

/// A type is cut short after this many names, and long source text to this many bytes.
pub const SHOWN: usize = 60;

pub struct Notation<'w, 'a> {
    pub program: &'w Program<'a>,
    pub problem: &'w Problem<'w, 'a>,
    pub sources: &'w Sources,
    /// `Δ`, followed by a name for each variable.
    scope: Scope<'a>,
}

impl<'w, 'a> Notation<'w, 'a> {
    pub fn new(problem: &'w Problem<'w, 'a>, sources: &'w Sources) -> Self {
        let (program, scope) = (problem.delta.program, problem.delta.scope);
        let arena = program.types.arena();
        let numbered = (1..).flat_map(|n| ('a'..='z').map(move |letter| format!("{letter}{n}")));
        let names = ('a'..='z').map(String::from).chain(numbered).filter(|name| {
            let is_class =
                program.names.get(name).is_some_and(|s| program.class_named.contains_key(&s));
            !is_class && scope.class.iter().chain(scope.method).all(|generic| generic.name != name)
        });
        let bound = program.types.object();
        let vars = names.map(|name| TypeParam { name: arena.alloc_str(&name), bound, span: None });
        let count = problem.var_count + MAX_FRESH_VARS;
        let all: Vec<_> = scope.method.iter().copied().chain(vars.take(count as usize)).collect();
        Self {
            program,
            problem,
            sources,
            scope: Scope { method: arena.alloc_slice_copy(&all), ..scope },
        }
    }

    pub fn assumption(&self, assumption: &Assumption<'a>) -> String {
        let method = &self.program[assumption.method];
        let generics = self.scope.method[assumption.generics.clone()].iter();
        let generics = join(generics.map(|g| format!("{} ◁ {}", g.name, self.ty(g.bound))));
        format!(
            "{}.{} : {}({}) -> {}",
            self.ty(self.program[method.class].self_type),
            &self.program.names[method.name.symbol],
            if generics.is_empty() { generics } else { format!("<{generics}> ") },
            join(assumption.params.iter().map(|&param| self.ty(param))),
            self.ty(assumption.result),
        )
    }

    pub fn alternative(&self, alternative: &Alternative<'a>) -> String {
        let delayed = alternative.delayed.iter().map(|&delayed| self.delayed(delayed));
        join([self.all(&alternative.constraints)].into_iter().chain(delayed))
    }

    pub fn delayed(&self, Delayed { result, subst, of }: Delayed<'a>) -> String {
        let params = self.scope.class.iter().chain(self.scope.method);
        let pairs = subst.class.iter().chain(subst.method).zip(params);
        let pairs = join(pairs.map(|(&arg, param)| format!("{}/{}", self.ty(arg), param.name)));
        format!("{} ≐ [{pairs}]{}", self.ty(result), self.ty(of))
    }

    pub fn all<'c>(&self, constraints: impl IntoIterator<Item = &'c Constraint<'a>>) -> String
    where
        'a: 'c,
    {
        join(constraints.into_iter().map(|&constraint| match constraint {
            Constraint::Sub(left, right) => format!("{} ⋖ {}", self.ty(left), self.ty(right)),
            Constraint::Eq(left, right) => format!("{} ≐ {}", self.ty(left), self.ty(right)),
        }))
    }

    pub fn ty(&self, ty: Ty<'a>) -> String {
        let (types, first_var) =
            (&self.program.types, self.problem.delta.scope.method.len() as u32);
        let named = types.replace(ty, |part| match part.kind() {
            TyKind::Var(index) => Some(types.param(Param::Method(first_var + index))),
            _ => (!part.has_vars()).then_some(part),
        });
        format!("{:.SHOWN$}", self.program.show(named, self.scope))
    }

    /// The source text on one line, with the middle of a long one left out.
    pub fn excerpt(&self, span: Span) -> String {
        let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let text = self.sources.text(span);
        if text.len() <= 2 * SHOWN {
            return one_line(text);
        }
        let (start, end) =
            (text.floor_char_boundary(SHOWN / 2), text.ceil_char_boundary(text.len() - SHOWN / 2));
        format!("{} … {}", one_line(&text[..start]), one_line(&text[end..]))
    }
}

pub fn join(items: impl Iterator<Item = impl Display>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
