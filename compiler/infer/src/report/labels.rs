//! What each constraint of a conflict asks, in the user's terms.

use fgj_source::{Code, Diagnostic, Label};
use fgj_types::{Expr, ExprId, ExprKind, MethodId, TypeParam};

use super::places::{Place, Places};
use super::words;
use crate::environment::Environment;
use crate::members::{Member, Selector};
use crate::solver::{Constraint, Observations};

pub(super) struct Labeller<'l, 'p, 'a> {
    pub env: &'l Environment<'p, 'a>,
    pub places: &'l Places<'a>,
    pub seen: &'l Observations<'a>,
}

fn receiver<'a>(expr: &Expr<'a>) -> &'a Expr<'a> {
    expr.operands().next().expect("a field access or call has a receiver")
}

fn selector(expr: &Expr) -> Selector {
    Selector::of(expr).expect("a member constraint comes from a field access or call")
}

impl<'a> Labeller<'_, '_, 'a> {
    /// A conflict in which the types that were seen satisfy `others`, and so fail `last`.
    pub fn clash(&self, last: Constraint, others: &[Constraint]) -> Diagnostic {
        let (message, label) = match last {
            Constraint::Member(expr) => self.missing_member(expr),
            Constraint::Operand(expr) => self.wrong_operand(expr),
            Constraint::Result(method) => self.wrong_result(method),
            Constraint::Bounds(_) => {
                ("no type arguments are within their bounds here".to_owned(), self.demand(last))
            }
            Constraint::Override(method) => {
                let name = words::method(self.env.program, method);
                (
                    format!("{name} can't have the signature of the method it overrides"),
                    self.demand(last),
                )
            }
        };
        self.diagnostic(message, label, last, others)
    }

    /// A conflict that every meaning of the member at `site` runs into.
    pub fn ambiguity(&self, site: ExprId, constraints: &[Constraint]) -> Diagnostic {
        let name = words::selector(self.env.program, selector(self.places[site].expr));
        let label = Label {
            span: words::name_span(self.places[site].expr),
            message: self.receiver_demand(site),
        };
        self.diagnostic(
            format!("no class has a {name} that fits here"),
            label,
            Constraint::Member(site),
            constraints,
        )
    }

    fn diagnostic(
        &self,
        message: String,
        label: Label,
        primary: Constraint,
        others: &[Constraint],
    ) -> Diagnostic {
        let all: rustc_hash::FxHashSet<_> = others.iter().copied().chain([primary]).collect();
        let shown = others
            .iter()
            .filter(|&&other| other != primary && !self.goes_without_saying(other, &all));
        let labels = [label].into_iter().chain(shown.map(|&other| self.demand(other))).collect();
        Diagnostic { labels, ..Diagnostic::new(Code::TypeConflict, message) }
    }

    /// A member of a known class needs no label if the one on its value or its argument tells all.
    fn goes_without_saying(
        &self,
        constraint: Constraint,
        all: &rustc_hash::FxHashSet<Constraint>,
    ) -> bool {
        let Constraint::Member(id) = constraint else { return false };
        let Place { expr, parent, method } = self.places[id];
        let is_labelled = |expr: &Expr| all.contains(&Constraint::Operand(expr.id));
        let is_returned =
            parent.is_none() && method.is_some_and(|m| all.contains(&Constraint::Result(m)));
        self.has_evident_receiver(id)
            && (is_labelled(expr) || is_returned || expr.operands().any(is_labelled))
    }

    /// Whether the receiver's class is there to read, and not something that this use implies.
    fn has_evident_receiver(&self, id: ExprId) -> bool {
        let Place { expr, method, .. } = self.places[id];
        match receiver(expr).kind {
            ExprKind::Var(index) => method.is_some_and(|m| {
                self.env.program[m].written.params[index as usize].is_some()
                    || self.env.groups.given[m].is_some()
            }),
            ExprKind::Field { .. } | ExprKind::Call { .. } => {
                self.has_evident_receiver(receiver(expr).id)
            }
            _ => true,
        }
    }

    fn subject(&self, expr: &Expr) -> String {
        words::subject(self.env.program, expr, self.places[expr.id].method)
    }

    fn found(&self, expr: &Expr) -> Option<String> {
        Some(words::ty(
            self.env.program,
            *self.seen.found.get(&expr.id)?,
            self.places[expr.id].method,
        ))
    }

    fn wanted(&self, expr: &Expr) -> Option<String> {
        Some(words::ty(
            self.env.program,
            *self.seen.wanted.get(&expr.id)?,
            self.places[expr.id].method,
        ))
    }

    fn demand(&self, constraint: Constraint) -> Label {
        let program = self.env.program;
        let (span, message) = match constraint {
            Constraint::Member(id) => {
                let expr = self.places[id].expr;
                let message = match self.found(expr).filter(|_| self.has_evident_receiver(id)) {
                    Some(found) => format!("{} is {found}", self.subject(expr)),
                    None => self.receiver_demand(id),
                };
                (words::name_span(expr), message)
            }
            Constraint::Operand(id) => {
                let expr = self.places[id].expr;
                let (subject, role) = (self.subject(expr), self.role(id));
                let is_parameter = matches!(expr.kind, ExprKind::Var(_));
                let message = match (self.found(expr), self.wanted(expr)) {
                    (_, Some(wanted)) if is_parameter => {
                        format!("{subject} must be {wanted}, as {role}")
                    }
                    (Some(found), _) => format!("{found} is passed as {role}"),
                    _ => format!("{subject} is passed as {role}"),
                };
                (expr.span, message)
            }
            Constraint::Bounds(id) => (words::name_span(self.places[id].expr), self.bounds(id)),
            Constraint::Result(method) => {
                let (name, body) = (words::method(program, method), program[method].body);
                (
                    body.span,
                    format!(
                        "{name} returns {}",
                        self.found(body).unwrap_or_else(|| self.subject(body))
                    ),
                )
            }
            Constraint::Override(method) => {
                let overridden = program[method].overrides.unwrap_or(method);
                let name = words::method(program, overridden);
                let message = match self.env.groups.inherited(program, method) {
                    Some(signature) => {
                        let signature = program.show_signature(program[method].class, signature);
                        format!("this overrides {name}, which is `{signature:.16}` here")
                    }
                    None => format!("this overrides {name}, so their signatures must agree"),
                };
                (program[method].name.span, message)
            }
        };
        Label { span, message }
    }

    /// "`x` must be a `Cat`, because of this call"
    fn receiver_demand(&self, id: ExprId) -> String {
        let (program, expr) = (self.env.program, self.places[id].expr);
        let class = |member: &Member| words::indefinite(program.class_name(member.class(program)));
        let classes: Vec<_> =
            self.env.members.candidates(selector(expr)).iter().map(class).collect();
        let cause = if matches!(expr.kind, ExprKind::Call { .. }) { "call" } else { "field" };
        format!(
            "{} must be {}, because of this {cause}",
            self.subject(receiver(expr)),
            words::list(&classes, "or")
        )
    }

    /// "`that` of `Int.add`"
    fn role(&self, id: ExprId) -> String {
        let program = self.env.program;
        let parent = self.places[id].parent.expect("an operand has a parent");
        let position = parent.operands().position(|operand| operand.id == id).unwrap_or_default();
        match parent.kind {
            ExprKind::New { class, .. } => {
                let field = program.fields(program[class].self_type)[position].0.name.symbol;
                format!("the field `{}` of `{}`", &program.names[field], program.class_name(class))
            }
            ExprKind::Call { name, .. } => match self.seen.callees.get(&parent.id) {
                Some(&callee) => {
                    let param = program[callee].params[position - 1].symbol;
                    format!("`{}` of {}", &program.names[param], words::method(program, callee))
                }
                None => format!("argument {position} of `{}`", &program.names[name.symbol]),
            },
            _ if position == 0 => "a condition".to_owned(),
            _ => "a branch of `?:`".to_owned(),
        }
    }

    /// "`Cage` needs `X extends Animal`"
    fn bounds(&self, id: ExprId) -> String {
        let program = self.env.program;
        let (name, class, generics): (_, _, &[TypeParam]) =
            match (self.places[id].expr.kind, self.seen.callees.get(&id)) {
                (ExprKind::New { class, .. }, _) => {
                    (format!("`{}`", program.class_name(class)), class, program[class].generics)
                }
                (_, Some(&callee)) => {
                    let generics = self.env.groups.given[callee].map(|given| given.generics);
                    let generics =
                        generics.or(program[callee].written.generics).unwrap_or_default();
                    (words::method(program, callee), program[callee].class, generics)
                }
                _ => ("this call".to_owned(), fgj_types::ClassId::OBJECT, &[]),
            };
        let show = |generic: &TypeParam<'a>| {
            format!(
                "`{} extends {:.16}`",
                generic.name,
                program.show(generic.bound, program.scope(class, generics))
            )
        };
        let bounds: Vec<_> =
            generics.iter().filter(|generic| !generic.bound.is_object()).map(show).collect();
        match bounds.is_empty() {
            true => format!("{name} needs type arguments within its bounds"),
            false => format!("{name} needs {}", words::list(&bounds, "and")),
        }
    }

    fn missing_member(&self, id: ExprId) -> (String, Label) {
        let (program, expr) = (self.env.program, self.places[id].expr);
        let (subject, name) =
            (self.subject(receiver(expr)), words::selector(program, selector(expr)));
        let class = self.seen.found.get(&receiver(expr).id).and_then(|ty| ty.as_class());
        let namesake = match (class, selector(expr)) {
            (Some((class, _)), Selector::Method { name, arity }) => {
                program.find_method(class, name).map(|m| (m, arity))
            }
            _ => None,
        };
        let span = words::name_span(expr);
        if let Some((method, arity)) = namesake {
            let (callee, count) = (words::method(program, method), program[method].params.len());
            let message = match (count == arity, count) {
                (true, _) if matches!(expr.kind, ExprKind::Call { type_args: Some(_), .. }) => {
                    format!(
                        "{callee} can't have the number of type arguments that this call gives it"
                    )
                }
                (true, _) => format!("no typing of {callee} fits this call"),
                (false, 1) => format!("{callee} takes 1 argument, not {arity}"),
                (false, _) => format!("{callee} takes {count} arguments, not {arity}"),
            };
            return (message, Label { span, message: format!("this calls {callee}") });
        }
        let message = match self.found(receiver(expr)) {
            Some(found) => format!("{subject} is {found}, which has no {name}"),
            None => format!("{subject} can't have a {name}"),
        };
        (message, Label { span, message: self.receiver_demand(id) })
    }

    fn wrong_operand(&self, id: ExprId) -> (String, Label) {
        let expr = self.places[id].expr;
        let (subject, role) = (self.subject(expr), self.role(id));
        let (message, label) = match (self.found(expr), self.wanted(expr)) {
            (Some(found), Some(wanted)) if found != wanted => (
                format!("{subject} is {found}, where {wanted} is needed"),
                format!("{subject} must be {wanted}, as {role}"),
            ),
            _ => (
                format!("no type of {subject} fits all its uses"),
                format!("{subject} is passed as {role}"),
            ),
        };
        (message, Label { span: expr.span, message: label })
    }

    fn wrong_result(&self, method: MethodId) -> (String, Label) {
        let (name, body) = (words::method(self.env.program, method), self.env.program[method].body);
        match (self.found(body), self.wanted(body)) {
            (Some(found), Some(wanted)) if found != wanted => (
                format!("{name} returns {found}, where {wanted} is needed"),
                Label {
                    span: body.span,
                    message: format!(
                        "{} must be {wanted}, as the result of {name}",
                        self.subject(body)
                    ),
                },
            ),
            _ => (
                format!("no result type of {name} fits all its uses"),
                self.demand(Constraint::Result(method)),
            ),
        }
    }
}
