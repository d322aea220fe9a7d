//! What a body can see: `this`, and its variables.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Symbol, ast, errors};
use fgj_types::{Binder, ClassId, ExprKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Lowering, Resolver};

/// Where a body stands. Only a method has a `this`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Method(ClassId),
    StaticMethod(ClassId),
    Constructor(ClassId),
    Main,
}

impl Place {
    pub fn class(self) -> Option<ClassId> {
        match self {
            Place::Method(class) | Place::StaticMethod(class) | Place::Constructor(class) => {
                Some(class)
            }
            Place::Main => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Variables<'a> {
    /// From the outside in, which is how the core numbers them.
    pub all: SmallVec<[Binder<'a>; 4]>,
    /// A name that is declared twice has no position.
    positions: FxHashMap<Symbol, Option<u32>>,
    /// In a constructor, the variable that holds each field that is already assigned.
    pub fields: FxHashMap<Symbol, u32>,
}

impl<'a> Variables<'a> {
    pub fn get(&self, name: Symbol) -> Option<ExprKind<'a>> {
        Some(self.positions.get(&name)?.map_or(ExprKind::Error, ExprKind::Var))
    }

    /// Ends the scope of all but the first `kept`.
    pub fn truncate(&mut self, kept: usize) {
        for binder in self.all.drain(kept..) {
            if self.positions[&binder.name.symbol].is_some() {
                self.positions.remove(&binder.name.symbol);
            }
        }
    }
}

impl<'a, R: Resolver<'a>> Lowering<'_, 'a, R> {
    /// As in Java, no variable may hide another. `what` it is goes into that error.
    pub(crate) fn declare(&mut self, binder: Binder<'a>, what: &str) {
        let (name, Variables { all, positions, .. }) = (binder.name, &mut self.variables);
        let earlier = positions.insert(name.symbol, Some(all.len() as u32));
        all.push(binder);
        let Some(earlier) = earlier else { return };
        positions.insert(name.symbol, None);
        if let Some(first) = earlier.map(|position| all[position as usize].name) {
            self.resolver.report(errors::duplicate(what, self.text(name), name.span, first.span));
        }
    }

    /// The declaration of a local or of a lambda's parameter, for which `var` is no type.
    pub(crate) fn binder(&mut self, ast::Param { ty, name }: ast::Param<'a>) -> Binder<'a> {
        let ty = ty.filter(|ty| !self.is_word(ty.name, "var") || !ty.args.is_empty());
        Binder { name, written: ty.map(|ty| self.resolver.ty(ty)) }
    }

    /// `member` is the name that needs it, if `this` is not written.
    pub(crate) fn this(&mut self, span: Span, member: Option<&str>) -> ExprKind<'a> {
        let (code, owner, help) = match self.place {
            Place::Method(class) if self.resolver.is_doubtful_class(class) => {
                return ExprKind::Error;
            }
            Place::Method(_) => return ExprKind::This,
            Place::StaticMethod(_) => (
                Code::MissingThis,
                "a static method",
                "take the object as a parameter, or remove `static`",
            ),
            Place::Constructor(_) => (
                Code::MissingThis,
                "a constructor",
                "compute each field from the parameters, the fields before it, and static methods",
            ),
            Place::Main => {
                (Code::UnknownVariable, "the main expression", "create an object with `new`")
            }
        };
        let label = match (member, self.place) {
            (Some(member), _) => format!("`{member}` belongs to an object"),
            (None, Place::Main) => "outside any class".to_owned(),
            (None, _) => "there is no object here".to_owned(),
        };
        let error = Diagnostic::new(code, format!("{owner} has no `this`"));
        self.error(error.label(span, label).help(help))
    }
}
