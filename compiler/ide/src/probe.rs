//! The type of a receiver in a method that is still being typed, and so rarely parses.
//!
//! The receiver is copied into a *probe*, a new method with the same parameters, and its type is
//! inferred there.

use fgj_driver::Bump;
use fgj_source::{Budget, Edit, Span};
use fgj_syntax::ast;
use fgj_types::{ClassId, Param, Scope, Ty, TyKind};

use crate::{Analysis, Cancelled};

/// No program is likely to have this name.
pub(crate) const PROBE: &str = "$probe$";

/// What is known of a receiver.
pub(crate) struct Receiver<'a> {
    /// A class type.
    pub ty: Ty<'a>,
    pub scope: Scope<'a>,
    /// Whether inference could still narrow it to a subclass, given a use that asks for one.
    pub is_open: bool,
}

impl<'a> Receiver<'a> {
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<'a> {
        let conjuncts = self.ty.conjuncts().to_vec().into_iter();
        conjuncts.filter_map(|ty| Some(ty.as_class()?.0))
    }
}

impl<'a> Analysis<'a> {
    /// The classes that an open receiver could still be narrowed to: the user's first, from the top.
    pub(crate) fn narrowings(&self, receiver: &Receiver) -> Vec<ClassId> {
        let program = self.program();
        let fits = |&class: &ClassId| {
            receiver.is_open && receiver.classes().all(|above| program.is_subclass(class, above))
        };
        let mut below: Vec<_> = program.classes.indices().filter(fits).collect();
        below.sort_by_key(|&class| (program[class].in_library, program[class].depth));
        below
    }

    /// Answers from the program that has a probe for `receiver`.
    pub(crate) fn probe<T>(
        &self,
        receiver: Span,
        budget: Budget,
        answer: impl for<'p> FnOnce(&Analysis<'p>, Receiver<'p>) -> T,
    ) -> Result<T, Cancelled> {
        let arena = Bump::new();
        let probed = self.edited(&arena, self.probe_for(receiver).as_slice(), budget)?;
        Ok(answer(&probed, probed.probed()))
    }

    fn probe_for(&self, receiver: Span) -> Option<Edit> {
        let text = |span| self.sources().text(span);
        let probe = |generics: &str, params: &str| {
            format!("{generics} {PROBE}{params} {{ return {}; }} ", text(receiver))
        };
        let mut classes = self.compilation.resolved.files.iter().flat_map(|file| file.classes);
        let Some(class) = classes.find(|class| class.span.contains(receiver)) else {
            let class = format!("class {PROBE} {{ {} }} ", probe("", "()"));
            return Some(Edit::before(Span { start: 0, ..receiver }, class));
        };
        let around = class.methods().find(|method| method.span.contains(receiver));
        let generics = around.and_then(|method| method.generics).map_or("", |list| text(list.span));
        let params = around.map_or("()", |method| text(method.params.span));
        let first_member = match class.members.first()? {
            ast::Member::Field(field) => field.ty.span,
            ast::Member::Constructor(constructor) => constructor.span,
            ast::Member::Method(method) => method.span,
        };
        Some(Edit::before(first_member, probe(generics, params)))
    }

    fn probed(&self) -> Receiver<'a> {
        let program = self.program();
        let unknown =
            Receiver { ty: program.types.object(), scope: Scope::default(), is_open: true };
        let name = program.names.get(PROBE);
        let Some(probe) = program.methods.position(|method| Some(method.name.symbol) == name)
        else {
            return unknown;
        };
        let (scope, ty) =
            (self.scope_of(probe), self.typed.derivation.types[program[probe].body.id]);
        match ty.kind() {
            TyKind::Class(..) => Receiver { ty, scope, is_open: false },
            TyKind::Param(param) => scope.get(param).map_or(unknown, |declared| {
                let is_open = matches!(param, Param::Method(_)) && declared.span.is_none();
                Receiver { ty: declared.bound, scope, is_open }
            }),
            _ => unknown,
        }
    }
}
