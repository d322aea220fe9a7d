//! What each constraint of a conflict asks, in the user's terms.

use std::fmt;

use fgj_source::{Label, Span};
use fgj_types::{ClassId, Expr, ExprId, ExprKind, MethodId, Ty, TypeParam};

use super::scene::{Basis, Scene};
use super::words::{self, receiver, selector};
use crate::reason::Constraint;

/// What an expression stands as.
pub(super) enum Role {
    /// "the parameter `that` of `Int.add`"
    Argument(String),
    /// A "branch", beside others.
    OneOf(&'static str),
    Other(String),
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Argument(what) | Self::Other(what) => f.write_str(what),
            Self::OneOf(what) => write!(f, "each {what}"),
        }
    }
}

impl<'a> Scene<'_, '_, 'a> {
    pub fn label(self, constraint: Constraint) -> Label {
        let program = self.env.program;
        let expr = || self.places.expr_of(constraint).expect("it is about an expression");
        let (span, message) = match constraint {
            Constraint::Site(_) => (self.name_span(expr()), self.site(expr())),
            Constraint::Operand(_) => (self.places.brief(expr()), self.operand(expr())),
            Constraint::Bounds(id) => (self.name_span(expr()), self.bounds(id)),
            Constraint::Result(method) => {
                let value = self.supplied(expr()).unwrap_or_else(|| self.subject(expr()));
                (
                    self.places.brief(expr()),
                    format!("{} returns {value}", words::method(program, method)),
                )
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
                        "{} inherits {}, so their signatures must agree",
                        if meeting.is_in_bound() { "a bound in this class" } else { "this" },
                        words::list(&names, "and")
                    ),
                )
            }
        };
        Label { span, message }
    }

    fn name_span(self, expr: &Expr<'a>) -> Span {
        self.places.brief(&Expr { span: words::name_span(expr), ..*expr })
    }

    /// "a `StrLen`, which is a `Function<String, Int>`"
    fn supplied(self, expr: &Expr<'a>) -> Option<String> {
        let found = self.supplied_type(expr)?;
        let above = self.wanted(expr).map(|wanted| self.seen_as(found, wanted));
        let is_new = |above: &Ty| found.size() == 1 && above.size() > 1;
        Some(match above.filter(is_new) {
            Some(above) => format!("{} ({})", self.say(found, expr), self.say(above, expr)),
            None => self.say(found, expr),
        })
    }

    fn site(self, site: &Expr<'a>) -> String {
        if let ExprKind::Operation { operator, args, .. } = site.kind {
            let said =
                |arg| self.found(arg).map_or_else(|| self.subject(arg), |ty| self.say(ty, arg));
            let operands = words::list(&args.iter().map(said).collect::<Vec<_>>(), "and");
            let gives = self.found(site).map(|ty| format!(", and gives {}", self.say(ty, site)));
            return format!(
                "`{}` takes {operands} here{}",
                operator.name(),
                gives.unwrap_or_default()
            );
        } else if !words::is_member(site) {
            let is = self.found(site).map(|found| format!(" is {}", self.say(found, site)));
            return self.subject(site) + is.as_deref().unwrap_or(" is used here");
        }
        if !self.has_evident_receiver(site) || self.found(receiver(site)).is_none() {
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
        let (subject, role, asked) = (self.subject(expr), self.role(expr), self.asked(expr));
        let is_exact = matches!(expr.kind, ExprKind::New { .. } | ExprKind::Literal { .. });
        let is_demand = matches!(expr.kind, ExprKind::Var(_))
            || self.basis(expr) == Basis::Demand
            || (!is_exact && asked.is_some_and(|ty| ty.as_class().is_some()));
        let is_demand = is_demand && !asked.is_some_and(|ty| self.seen.is_join(ty));
        let wanted = self.wanted(expr).filter(|wanted| is_demand && !wanted.is_object());
        let value = self.supplied(expr).unwrap_or_else(|| subject.clone());
        match (wanted.map(|wanted| self.say(wanted, expr)), role) {
            (Some(wanted), role @ Role::OneOf(_)) => format!("{role} must be {wanted}"),
            (Some(wanted), role) => format!("{subject} must be {wanted}, as {role}"),
            (None, Role::OneOf(what)) => format!("this {what} is {value}"),
            (None, Role::Argument(slot)) => format!("{value} is passed as {slot}"),
            (None, role) => format!("{role} is {value}"),
        }
    }

    fn overriding(self, method: MethodId) -> String {
        let program = self.env.program;
        let name = words::method(program, program[method].overridden().unwrap_or(method));
        match self.inherited_given(method) {
            Some(signature) if !signature.has_error() => {
                let signature = program.show_signature(program[method].class, signature);
                format!("this overrides {name}, which is `{signature:.16}` here")
            }
            _ => format!("this overrides {name}, so their signatures must agree"),
        }
    }

    /// "`x` must be a `Cat`, because of this call"
    pub fn receiver_demand(self, expr: &Expr<'a>) -> String {
        let program = self.env.program;
        let class = |class| words::indefinite(program.class_name(class));
        let (object, mut owners) = (receiver(expr), self.owners(expr));
        // Those that the receiver plainly is not are beside the point.
        let is_possible = |&owner: &ClassId| !self.cannot_be(object, owner);
        if owners.iter().any(is_possible) {
            owners.retain(is_possible);
        }
        if owners.len() != 1 {
            let member = words::indefinite_member(program, selector(expr));
            return format!("{} must have {member}", self.subject(object));
        }
        let cause = if matches!(expr.kind, ExprKind::Call { .. }) { "call" } else { "field" };
        format!("{} must be {}, because of this {cause}", self.subject(object), class(owners[0]))
    }

    pub(super) fn role(self, expr: &Expr) -> Role {
        let (program, place) = (self.env.program, self.places.with_locals(expr));
        let (id, Some(parent)) = (place.expr.id, place.parent) else {
            let method = place.method.map(|method| words::method(program, method));
            return Role::Other(format!(
                "the result of {}",
                method.as_deref().unwrap_or("the program")
            ));
        };
        let position = parent.operands().position(|operand| operand.id == id).unwrap_or_default();
        let other = |what: &str| Role::Other(what.to_owned());
        match parent.kind {
            _ if self.places.is_receiver(expr) => other("the receiver"),
            ExprKind::New { class, .. } => {
                let field = program.fields(program[class].self_type)[position].0.name.symbol;
                let class = program.class_name(class);
                Role::Argument(format!("the field `{}` of `{class}`", &program.names[field]))
            }
            ExprKind::Call { name, args, .. } | ExprKind::StaticCall { name, args, .. } => {
                let position = position + args.len() - parent.operands().count();
                Role::Argument(match self.seen.callees.get(&parent.id) {
                    Some(&callee) => {
                        let param = &program.names[program[callee].params[position].symbol];
                        format!("the parameter `{param}` of {}", words::method(program, callee))
                    }
                    None => {
                        format!("argument {} of `{}`", position + 1, &program.names[name.symbol])
                    }
                })
            }
            ExprKind::Let { local, .. } => {
                Role::Other(format!("the value of `{}`", &program.names[local.name.symbol]))
            }
            ExprKind::Lambda { .. } => other("the result of the lambda"),
            ExprKind::Throw { .. } => other("the message of an exception"),
            ExprKind::Conditional { .. } if position == 0 => other("a condition"),
            ExprKind::Conditional { .. } | ExprKind::Sequence { .. } => {
                let is_if =
                    self.places.text(parent.span).is_some_and(|text| text.starts_with("if"));
                let is_statement = is_if || matches!(parent.kind, ExprKind::Sequence { .. });
                Role::OneOf(if is_statement { "result" } else { "branch" })
            }
            _ => other("the operand"),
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
                _ => ("this call".to_owned(), ClassId::OBJECT, &[]),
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
