//! What each constraint of a conflict asks, in the user's terms.

use fgj_source::Label;
use fgj_types::{Expr, ExprId, ExprKind, MethodId, TypeParam};
use rustc_hash::FxHashSet;

use super::places::Place;
use super::scene::{Basis, Scene};
use super::words::{self, receiver, selector};
use crate::reason::Constraint;

impl<'a> Scene<'_, '_, 'a> {
    /// The labels of a conflict, apart from the primary one.
    pub fn other_labels(self, primary: Constraint, conflict: &[Constraint]) -> Vec<Label> {
        let all: FxHashSet<_> = conflict.iter().copied().collect();
        let is_shown = |&other: &Constraint| {
            other != primary && !self.goes_without_saying(other, primary, &all)
        };
        conflict.iter().copied().filter(is_shown).map(|other| self.label(other)).collect()
    }

    /// A member of a known class needs no label if the headline, or the label on its value or its
    /// argument, tells all.
    fn goes_without_saying(
        self,
        constraint: Constraint,
        primary: Constraint,
        all: &FxHashSet<Constraint>,
    ) -> bool {
        let Constraint::Site(id) = constraint else { return false };
        if !words::is_member(self.places[id].expr) {
            return false;
        }
        let Place { expr, parent, method } = self.places[id];
        let is_labelled = |expr: &Expr| all.contains(&Constraint::Operand(expr.id));
        let is_returned =
            parent.is_none() && method.is_some_and(|m| all.contains(&Constraint::Result(m)));
        let is_in_headline = parent.is_some_and(|parent| {
            primary == Constraint::Site(parent.id) && receiver(parent).id == id
        });
        self.has_evident_receiver(id)
            && (is_labelled(expr)
                || is_returned
                || is_in_headline
                || expr.operands().any(is_labelled))
    }

    /// Whether the receiver's class is there to read, and not something that this use implies.
    fn has_evident_receiver(self, id: ExprId) -> bool {
        let Place { expr, method, .. } = self.places[id];
        match receiver(expr).kind {
            ExprKind::Var(index) => method.is_some_and(|m| {
                self.env.program[m].written.params.get(index as usize).is_some_and(Option::is_some)
                    || self.env.families.given[m].is_some()
            }),
            ExprKind::Field { .. } | ExprKind::Call { .. } => {
                self.has_evident_receiver(receiver(expr).id)
            }
            _ => true,
        }
    }

    pub fn label(self, constraint: Constraint) -> Label {
        let program = self.env.program;
        let (span, message) = match constraint {
            Constraint::Site(id) => {
                (words::name_span(self.places[id].expr), self.member(self.places[id].expr))
            }
            Constraint::Operand(id) => {
                (self.places[id].expr.span, self.operand(self.places[id].expr))
            }
            Constraint::Bounds(id) => (words::name_span(self.places[id].expr), self.bounds(id)),
            Constraint::Result(method) => {
                let (name, body) = (words::method(program, method), program[method].body);
                let value = self.supplied(body).unwrap_or_else(|| self.subject(body));
                let returns = if self.is_join(body) { "may return" } else { "returns" };
                (body.span, format!("{name} {returns} {value}"))
            }
            Constraint::Override(method) => (program[method].name.span, self.overriding(method)),
            Constraint::Meeting(id) => {
                let meeting = &self.env.families.meetings[id];
                let names: Vec<_> =
                    meeting.declarations.iter().map(|&m| words::method(program, m)).collect();
                let span = program[meeting.class].span.expect("`Object` inherits nothing");
                (
                    span,
                    format!(
                        "this inherits {}, so their signatures must agree",
                        words::list(&names, "and")
                    ),
                )
            }
        };
        Label { span, message }
    }

    fn supplied(self, expr: &Expr<'a>) -> Option<String> {
        Some(self.say(self.supplied_type(expr)?, expr))
    }

    fn member(self, site: &Expr<'a>) -> String {
        if !words::is_member(site) {
            let subject = self.subject(site);
            return self
                .supplied(site)
                .map_or(subject.clone(), |found| format!("{subject} is {found}"));
        }
        if !self.has_evident_receiver(site.id) || self.found(receiver(site)).is_none() {
            return self.receiver_demand(site);
        }
        let (program, subject) = (self.env.program, self.subject(site));
        match (self.supplied(site), self.seen.callees.get(&site.id)) {
            (Some(found), _) => format!("{subject} {} {found}", self.is_or_may_be(site)),
            (_, Some(&callee)) => format!("this calls {}", words::method(program, callee)),
            _ => format!("this uses the {}", words::member_name(program, selector(site))),
        }
    }

    fn operand(self, expr: &Expr<'a>) -> String {
        let (subject, role) = (self.subject(expr), self.role(expr));
        let is_demand = matches!(expr.kind, ExprKind::Var(_)) || self.basis(expr) == Basis::Demand;
        match self.wanted(expr).filter(|wanted| is_demand && !wanted.is_object()) {
            Some(wanted) => format!("{subject} must be {}, as {role}", self.say(wanted, expr)),
            None => {
                let value = self.supplied(expr).unwrap_or(subject);
                format!("{value} {} passed as {role}", self.is_or_may_be(expr))
            }
        }
    }

    fn overriding(self, method: MethodId) -> String {
        let program = self.env.program;
        let name = words::method(program, program[method].overridden().unwrap_or(method));
        match self.inherited_given(method) {
            Some(signature) => {
                let signature = program.show_signature(program[method].class, signature);
                format!("this overrides {name}, which is `{signature:.16}` here")
            }
            None => format!("this overrides {name}, so their signatures must agree"),
        }
    }

    /// "`x` must be a `Cat`, because of this call"
    pub fn receiver_demand(self, expr: &Expr<'a>) -> String {
        let program = self.env.program;
        let class = |class| words::indefinite(program.class_name(class));
        let classes: Vec<_> = self.owners(expr).into_iter().map(class).collect();
        let cause = if matches!(expr.kind, ExprKind::Call { .. }) { "call" } else { "field" };
        format!(
            "{} must be {}, because of this {cause}",
            self.subject(receiver(expr)),
            words::list(&classes, "or")
        )
    }

    /// "the parameter `that` of `Int.add`"
    pub fn role(self, expr: &Expr) -> String {
        let (program, id) = (self.env.program, expr.id);
        let parent = self.places[id].parent.expect("an operand has a parent");
        let position = parent.operands().position(|operand| operand.id == id).unwrap_or_default();
        match parent.kind {
            ExprKind::New { class, .. } => {
                let field = program.fields(program[class].self_type)[position].0.name.symbol;
                format!("the field `{}` of `{}`", &program.names[field], program.class_name(class))
            }
            ExprKind::Call { name, args, .. } | ExprKind::StaticCall { name, args, .. } => {
                match self.seen.callees.get(&parent.id) {
                    Some(&callee) => {
                        let param = program[callee].params
                            [position + args.len() - parent.operands().count()]
                        .symbol;
                        let callee = words::method(program, callee);
                        format!("the parameter `{}` of {callee}", &program.names[param])
                    }
                    None => format!("argument {position} of `{}`", &program.names[name.symbol]),
                }
            }
            ExprKind::Let { local, .. } => {
                format!("the value of `{}`", &program.names[local.name.symbol])
            }
            ExprKind::Lambda { .. } => "the result of a lambda".to_owned(),
            ExprKind::Throw { .. } => "the message of an exception".to_owned(),
            ExprKind::Cast { .. } => "the operand of a cast".to_owned(),
            ExprKind::Sequence { .. } => "a result".to_owned(),
            _ if position == 0 => "a condition".to_owned(),
            _ => "a branch of `?:`".to_owned(),
        }
    }

    /// "`Cage` needs `X extends Animal`"
    fn bounds(self, id: ExprId) -> String {
        let program = self.env.program;
        let (name, class, generics): (_, _, &[TypeParam]) =
            match (self.places[id].expr.kind, self.seen.callees.get(&id)) {
                (ExprKind::New { class, .. }, _) => {
                    (format!("`{}`", program.class_name(class)), class, program[class].generics)
                }
                (_, Some(&callee)) => {
                    let generics = self.env.families.given[callee].map(|given| given.generics);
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
}
