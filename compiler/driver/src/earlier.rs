//! Carrying inferred types over an edit.
//!
//! Classes and methods are matched by their names, and bodies by their text. That alone does not
//! make the types right, as a header elsewhere may have changed. So the checker is asked which
//! bodies still have them.

use std::mem::discriminant;

use fgj_check::{Derivation, Member};
use fgj_infer::Precedents;
use fgj_source::Span;
use fgj_types::{ClassId, Completion, Expr, ExprKind, MethodId, Program, Signature, Ty, TyKind};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Compilation;

/// A program before an edit, and what was inferred for it.
#[derive(Clone, Copy)]
pub struct Earlier<'e, 'o> {
    pub compilation: &'e Compilation<'o>,
    pub completion: &'e Completion<'o>,
}

impl Earlier<'_, '_> {
    pub(crate) fn precedents<'a>(self, now: &Compilation<'a>) -> Precedents<'a> {
        let program = now.program();
        let (completion, carried) = Carrier::new(self, now).carry();
        let bodies = program.methods.indices().map(Some).chain([None]);
        let unsolved: Vec<_> = bodies.filter(|body| !carried.contains(body)).collect();
        let options = fgj_check::Options { strict_casts: false, unsolved: &unsolved };
        let checked = fgj_check::check(program, &completion, options);
        let refused: FxHashSet<_> = checked.refused.into_iter().collect();
        let uses = |&body| (body, uses(program, &checked.derivation, body));
        Precedents { uses: carried.difference(&refused).map(uses).collect(), completion }
    }
}

/// The methods whose signatures the derivation of a body rests on. `None` is the main expression.
fn uses<'a>(program: &Program<'a>, found: &Derivation, body: Option<MethodId>) -> &'a [MethodId] {
    let mut used = bumpalo::collections::Vec::new_in(program.types.arena());
    used.extend_from_slice(body.map_or(&[], |method| program[method].overrides));
    if let Some(body) = body.map(|method| program[method].body).or(program.main) {
        body.walk(&mut |expr| match (expr.kind, found.members[expr.id]) {
            (ExprKind::Lambda { .. }, _) => {
                used.extend(found.lambdas.get(&expr.id).map(|l| l.method))
            }
            (_, Some(Member::Method { method, .. })) => used.push(method),
            _ => {}
        });
    }
    used.into_bump_slice()
}

/// Translates from the old program, whose types live for `'o`, into the new one.
struct Carrier<'e, 'o, 'a> {
    earlier: Earlier<'e, 'o>,
    now: &'e Compilation<'a>,
    /// The class that has an old one's name and number of type parameters.
    classes: IndexVec<ClassId, Option<ClassId>>,
    types: FxHashMap<Ty<'o>, Option<Ty<'a>>>,
    completion: Completion<'a>,
    /// The expressions of the old body at hand, each after its operands.
    old_body: Vec<&'o Expr<'o>>,
}

impl<'e, 'o, 'a> Carrier<'e, 'o, 'a> {
    fn new(earlier: Earlier<'e, 'o>, now: &'e Compilation<'a>) -> Self {
        fn key<'p>(program: &'p Program, class: ClassId) -> (&'p str, bool, usize) {
            let class = &program[class];
            (&program.names[class.name], class.in_library, class.generics.len())
        }
        let (old, new) = (earlier.compilation.program(), now.program());
        let named: FxHashMap<_, _> = new.classes.indices().map(|id| (key(new, id), id)).collect();
        let classes = old.classes.indices().map(|id| named.get(&key(old, id)).copied()).collect();
        let (types, old_body) = <_>::default();
        Self { earlier, now, classes, types, completion: Completion::start(new), old_body }
    }

    /// The annotations, and the bodies that have all of theirs. An edited method has its earlier
    /// signature too, since that is the one which its callers were typed with.
    fn carry(mut self) -> (Completion<'a>, FxHashSet<Option<MethodId>>) {
        let (old, new) = (self.earlier.compilation.program(), self.now.program());
        let mut carried = FxHashSet::default();
        for (before, method) in old.methods.iter_enumerated() {
            if !old[method.class].in_library
                && let Some(id) = self.method(before)
                && let Some(signature) = self.signature(before, id)
            {
                self.completion.signatures[id] = signature;
                if self.is_same_text(method.span, new[id].span)
                    && self.body(method.body, new[id].body)
                {
                    carried.insert(Some(id));
                }
            }
        }
        if let Some((before, main)) = old.main.zip(new.main)
            && self.is_same_text(before.span, main.span)
            && self.body(before, main)
        {
            carried.insert(None);
        }
        (self.completion, carried)
    }

    fn is_same_text(&self, old: Span, new: Span) -> bool {
        self.earlier.compilation.sources.text(old) == self.now.sources.text(new)
    }

    fn method(&self, before: MethodId) -> Option<MethodId> {
        let (old, new) = (self.earlier.compilation.program(), self.now.program());
        let method = &old[before];
        let key = (self.classes[method.class]?, new.names.get(&old.names[method.name.symbol])?);
        let id = *new.declared_method.get(&key)?;
        (new[id].params.len() == method.params.len() && new[id].is_static == method.is_static)
            .then_some(id)
    }

    fn signature(&mut self, before: MethodId, id: MethodId) -> Option<Signature<'a>> {
        let (program, old) = (self.now.program(), self.earlier.completion.signatures[before]);
        if program[id].written.is_full() {
            return Some(self.completion.signatures[id]);
        }
        let bounds = self.list(old.generics.iter().map(|generic| generic.bound))?;
        Some(Signature {
            generics: program.name_generics(id, bounds),
            params: self.list(old.params.iter().copied())?,
            result: self.ty(old.result)?,
        })
    }

    /// Whether it has carried all the type arguments over. One text can have two trees: `a.f()` is a
    /// static call once there is a class `a`.
    fn body(&mut self, old: &'o Expr<'o>, new: &'a Expr<'a>) -> bool {
        old.walk(&mut |expr| self.old_body.push(expr));
        let (mut position, mut is_whole) = (0, true);
        new.walk(&mut |expr| {
            let is_alike = |old: &&Expr| discriminant(&old.kind) == discriminant(&expr.kind);
            let old = self.old_body.get(position).copied().filter(is_alike);
            let old = old.map(|old| self.earlier.completion.type_args[old.id]);
            let type_args = old.and_then(|old| self.list(old.iter().copied()));
            self.completion.type_args[expr.id] = type_args.unwrap_or_default();
            (position, is_whole) = (position + 1, is_whole && type_args.is_some());
        });
        self.old_body.drain(..).len() == position && is_whole
    }

    fn list(&mut self, types: impl ExactSizeIterator<Item = Ty<'o>>) -> Option<&'a [Ty<'a>]> {
        let (arena, types) =
            (self.now.program().types.arena(), types.map(|ty| self.ty(ty).ok_or(())));
        arena.alloc_slice_try_fill_iter(types).ok().map(|list| &*list)
    }

    /// The error type is not carried over: it would agree with everything after its error is mended.
    fn ty(&mut self, old: Ty<'o>) -> Option<Ty<'a>> {
        if let Some(&known) = self.types.get(&old) {
            return known;
        }
        let program = self.now.program();
        let new = match old.kind() {
            TyKind::Class(class, args) => (self.classes[class]
                .zip(self.list(args.iter().copied())))
            .map(|(class, args)| program.types.class(class, args)),
            TyKind::Intersection(parts) => self
                .list(parts.iter().copied())
                .map(|all| program.intersection(all.iter().copied())),
            TyKind::Param(param) => Some(program.types.param(param)),
            TyKind::Var(_) | TyKind::Error => None,
        };
        self.types.insert(old, new);
        new
    }
}
