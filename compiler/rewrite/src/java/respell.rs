//! Putting what is already written into Java's spellings: `Int`, `Bool` and `e.m<T>(..)`.

use fgj_source::{Edit, Sources, Span};
use fgj_syntax::ast::{self, ExprKind};
use fgj_types::Expr;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Java, Slot};
use crate::written;

impl Java<'_, '_> {
    pub(crate) fn respellings(&self, sources: &Sources) -> Vec<Edit> {
        let (mut types, mut bodies) = (written::Types::default(), Vec::new());
        // The places of the types that may be primitive.
        let mut unboxed: FxHashSet<Span> = FxHashSet::default();
        let mut edits = Vec::new();
        for file in &self.resolved.files {
            for class in file.classes {
                types.header(class);
                class.members.iter().for_each(|&member| types.member(member));
                unboxed.extend(class.fields().map(|field| field.ty.span));
                bodies.extend(class.methods().map(|method| method.body));
                for constructor in class.constructors() {
                    unboxed
                        .extend(constructor.params.items.iter().filter_map(|p| Some(p.ty?.span)));
                    edits.extend(constructor.class_params.map(|list| Edit::replace(list.span, "")));
                    bodies.push(constructor.body);
                }
            }
            file.main.into_iter().for_each(|main| types.body(main));
            bodies.extend(file.main);
        }
        for (id, syntax) in self.resolved.method_syntax.iter_enumerated() {
            let params =
                syntax.params.items.iter().enumerate().map(|(at, p)| (Slot::Param(at), p.ty));
            let slots = params.chain([(Slot::Result, syntax.result)]);
            unboxed.extend(
                slots
                    .filter(|&(slot, _)| self.is_primitive(id, slot))
                    .filter_map(|(_, ty)| Some(ty?.span)),
            );
        }
        let calls = self.calls();
        for body in bodies {
            body.walk(&mut |expr| {
                if let ExprKind::Local { ty, .. } = expr.kind {
                    unboxed.insert(ty.span);
                }
                edits
                    .extend(self.type_arguments_first(expr, &calls, sources).into_iter().flatten());
            });
        }
        edits.extend(
            types
                .finish()
                .into_iter()
                .filter_map(|ty| self.respelt(ty, unboxed.contains(&ty.span))),
        );
        edits
    }

    fn respelt(&self, ty: &ast::Type, may_be_primitive: bool) -> Option<Edit> {
        let &class = self.program.class_named.get(&ty.name.symbol)?;
        let (entry, written) = (&self.program[class], &self.program.names[ty.name.symbol]);
        let primitive = self.primitive(entry.self_type).filter(|_| may_be_primitive);
        let is_param = || {
            let of_methods = self.derivation.signatures.iter().flat_map(|s| s.generics);
            self.program
                .classes
                .iter()
                .flat_map(|c| c.generics)
                .chain(of_methods)
                .any(|p| p.name == written)
        };
        (entry.native.is_some() && matches!(written, "Int" | "Bool") && !is_param())
            .then(|| Edit::replace(ty.name.span, primitive.unwrap_or(self.class_name(class))))
    }

    /// The static calls with written type arguments, by the places of their names.
    fn calls(&self) -> FxHashMap<Span, &Expr<'_>> {
        let mut calls = FxHashMap::default();
        for body in self.program.methods.iter().map(|method| method.body).chain(self.program.main) {
            body.walk(&mut |expr| {
                if let fgj_types::ExprKind::StaticCall { name, type_args: Some(_), .. } = expr.kind
                {
                    calls.insert(name.span, expr);
                }
            });
        }
        calls
    }

    /// Moves the name in `e.m<T>(..)` behind the type arguments.
    fn type_arguments_first(
        &self,
        expr: &ast::Expr,
        calls: &FxHashMap<Span, &Expr>,
        sources: &Sources,
    ) -> Option<[Edit; 2]> {
        let (name, list, receiver) = match expr.kind {
            ExprKind::Call { name, type_args: Some(list), .. } => (name, list, String::new()),
            ExprKind::BareCall { name, type_args: Some(list), .. } => {
                let receiver = calls.get(&name.span).map_or("this", |call| self.receiver(call));
                (name, list, format!("{receiver}."))
            }
            _ => return None,
        };
        (list.span.start > name.span.start && !list.items.is_empty()).then(|| {
            [Edit::replace(name.span, receiver), Edit::after(list.span, sources.text(name.span))]
        })
    }
}
