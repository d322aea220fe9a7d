//! The type of a receiver in a method that is still being typed, and so rarely parses.
//!
//! A *probe* is an edit of the program after which the receiver has a type. One kind copies the
//! receiver into a new method, with the variables that it needs:
//!
//! ```text
//! m(x) { var y = x.next(); return f(1, y.|      $probe$(x) { var y = x.next(); return y; }
//! ```
//!
//! That loses what the surroundings say about the parameters of a lambda or an override. There the
//! other kind is tried first, which passes the receiver to a method that fits anywhere:
//!
//! ```text
//! xs.map(x -> x.|)                              xs.map(x -> new $probe$().$probe$(x));
//! ```

use fgj_driver::Bump;
use fgj_source::{Budget, Edit, Span};
use fgj_syntax::unfinished::{self, Access};
use fgj_types::{ClassId, Expr, ExprKind, Param, Scope, Ty, TyKind};

use crate::{Analysis, Cancelled};

/// No program is likely to have this name.
pub(crate) const PROBE: &str = "$probe$";

/// What is known of a receiver.
pub(crate) struct Receiver<'a> {
    /// A class type or an intersection.
    pub ty: Ty<'a>,
    pub scope: Scope<'a>,
    /// Whether inference could still narrow it to a subclass, given a use that asks for one.
    pub is_open: bool,
}

impl<'a> Receiver<'a> {
    pub fn classes(&self) -> impl Iterator<Item = ClassId> {
        self.ty.conjuncts().iter().filter_map(|ty| Some(ty.as_class()?.0))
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
        below.retain(|&class| program.class_name(class) != PROBE);
        below.sort_by_key(|&class| (program[class].in_library, program[class].depth));
        below
    }

    /// Answers from a program that has a probe for `receiver`, whose member `cursor` is at.
    pub(crate) fn probe<T>(
        &self,
        receiver: Span,
        cursor: Span,
        budget: Budget,
        answer: impl for<'p> FnOnce(&Analysis<'p>, Receiver<'p>) -> T,
    ) -> Result<T, Cancelled> {
        let (arena, text) = (Bump::new(), &self.sources()[receiver.file].text);
        let variables =
            unfinished::variables_in_scope(receiver.file, &text[..receiver.start as usize]);
        let overrides =
            self.method_at(receiver).is_some_and(|m| !self.program()[m].overrides.is_empty());
        if overrides || variables.iter().any(|variable| !variable.is_local) {
            let Access { member, closed, open } = unfinished::access(text, receiver, cursor.start);
            let missing = ")".repeat(open);
            for ending in [String::new(), format!("{missing};"), missing] {
                let mut edits = self.in_place(receiver, member);
                edits.push(Edit::after(closed, ending));
                let probed = self.edited(&arena, &edits, budget)?;
                if let Some(found) = probed.passed().filter(|found| !found.ty.is_object()) {
                    return Ok(answer(&probed, found));
                }
            }
        }
        let probed = self.edited(&arena, &[self.copy(receiver, &variables)], budget)?;
        let (ty, scope) = (probed.program().types.object(), Scope::default());
        Ok(answer(&probed, probed.returned().unwrap_or(Receiver { ty, scope, is_open: true })))
    }

    fn in_place(&self, receiver: Span, member: Span) -> Vec<Edit> {
        vec![
            self.new_class(
                receiver,
                &format!("<T, R> R {PROBE}(T x) {{ return this.<T, R>{PROBE}(x); }}"),
            ),
            Edit::before(receiver, format!("new {PROBE}().{PROBE}(")),
            Edit::replace(member, ")"),
        ]
    }

    /// The receiver after [`Analysis::in_place`].
    fn passed(&self) -> Option<Receiver<'a>> {
        let (program, mut found) = (self.program(), None);
        let name = program.names.get(PROBE)?;
        let others = program.methods.iter_enumerated().filter(|(_, m)| m.name.symbol != name);
        let bodies = others.map(|(id, method)| (method.body, self.scope_of(id)));
        for (body, scope) in bodies.chain(program.main.map(|main| (main, Scope::default()))) {
            body.walk(&mut |expr| match expr.kind {
                ExprKind::Call { name: called, args: [passed], .. } if called.symbol == name => {
                    found = self.receiver(passed, scope);
                }
                _ => {}
            });
        }
        found
    }

    fn copy(&self, receiver: Span, variables: &[unfinished::Variable]) -> Edit {
        let text = |span| self.sources().text(span);
        let names = |span: Span| {
            let names = unfinished::names_in(span.file, text(span)).into_iter();
            names.map(move |name| &text(span)[name.range()])
        };
        let (mut needed, mut statements) = (Vec::from_iter(names(receiver)), Vec::new());
        for local in variables.iter().rev().filter(|variable| variable.is_local) {
            if needed.contains(&text(local.name))
                && statements.first() != Some(&text(local.declaration))
            {
                needed.extend(names(local.declaration));
                statements.insert(0, text(local.declaration));
            }
        }
        let around = self.routine_at(receiver);
        let own = around.iter().flat_map(|routine| routine.params.items);
        let own =
            own.map(|param| param.ty.map_or(param.name.span, |ty| ty.span.to(param.name.span)));
        let of_lambdas = variables.iter().filter(|v| !v.is_local).map(|param| param.declaration);
        let params = own.chain(of_lambdas).map(text).collect::<Vec<_>>().join(", ");
        let generics =
            around.and_then(|routine| routine.generics).map_or("", |list| text(list.span));
        let method = format!(
            "{generics} {PROBE}({params}) {{ {} return {}; }} ",
            statements.concat(),
            text(receiver)
        );

        let Some((_, class)) = self.class_at(receiver) else {
            return self.new_class(receiver, &method);
        };
        let modifier = match around.is_some_and(|routine| routine.is_static) {
            true => "static",
            false if class.header.is_interface => "default",
            false => "",
        };
        let after_header = Span { start: class.header.span.end, ..class.span };
        let brace = text(after_header).find('{').map_or(0, |at| at as u32 + 1);
        Edit::after(
            Span { end: after_header.start + brace, ..after_header },
            format!("{modifier} {method}"),
        )
    }

    /// The receiver after [`Analysis::copy`].
    fn returned(&self) -> Option<Receiver<'a>> {
        let (program, name) = (self.program(), self.program().names.get(PROBE)?);
        let probe = program.methods.position(|method| method.name.symbol == name)?;
        let (mut result, mut position, mut undecided) =
            (program[probe].body, program[probe].params.len(), Vec::new());
        while let ExprKind::Let { local, value, body } = result.kind {
            // It is the member that is being typed which will decide the type of such a lambda.
            if local.written.is_none() && matches!(value.kind, ExprKind::Lambda { .. }) {
                undecided.push(position as u32);
            }
            (result, position) = (body, position + 1);
        }
        if matches!(result.kind, ExprKind::Var(variable) if undecided.contains(&variable)) {
            return None;
        }
        self.receiver(result, self.scope_of(probe))
    }

    /// Adds a class with this method to the file of `place`, after its package.
    fn new_class(&self, place: Span, method: &str) -> Edit {
        let file = self.compilation.resolved.files.iter().find(|file| file.id == place.file);
        let package = file.and_then(|file| file.package).map(|package| package.span);
        Edit::after(
            package.unwrap_or(Span { start: 0, end: 0, ..place }),
            format!("class {PROBE} {{ {method} }} "),
        )
    }

    fn receiver(&self, expr: &Expr, scope: Scope<'a>) -> Option<Receiver<'a>> {
        let ty = self.typed.derivation.types[expr.id];
        match ty.kind() {
            TyKind::Class(..) | TyKind::Intersection(_) => {
                Some(Receiver { ty, scope, is_open: false })
            }
            TyKind::Param(param) => scope.get(param).map(|declared| {
                let is_open = matches!(param, Param::Method(_)) && declared.span.is_none();
                Receiver { ty: declared.bound, scope, is_open }
            }),
            _ => None,
        }
    }
}
