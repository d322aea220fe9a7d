//! The headline of a conflict: how one constraint fails against the types that the others give.

use fgj_source::{Code, Diagnostic, Span};
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Subst, Ty, TyKind};

use super::mismatch::{Fitter, Mismatch};
use super::scene::{Basis, Scene};
use super::words::{self, receiver, selector};
use crate::reason::Constraint;
use crate::theory::Forced;

/// How much a headline tells.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clarity {
    Vague,
    /// It compares two inferred signatures, or a type that is `Object` as nothing else fits.
    Indirect,
    /// The search chose the type that was found.
    ChosenValue,
    /// It chose only the type that is needed.
    ChosenPlace,
    Plain,
}

pub(super) struct Clash {
    /// Has the primary label.
    pub diagnostic: Diagnostic,
    pub clarity: Clarity,
}

fn clash(clarity: Clarity, message: String, span: Span, label: String) -> Clash {
    Clash { diagnostic: Diagnostic::new(Code::TypeConflict, message).label(span, label), clarity }
}

impl<'a> Scene<'_, '_, 'a> {
    pub fn clash(self, failed: Constraint) -> Clash {
        match failed {
            Constraint::Site(id) if words::is_member(self.places[id].expr) => {
                self.missing_member(self.places[id].expr)
            }
            Constraint::Site(id) => self.meaningless(self.places[id].expr),
            Constraint::Meeting(_) => {
                self.vague("inherited methods of one name do not agree".to_owned(), failed)
            }
            Constraint::Operand(id) => self.wrong_operand(self.places[id].expr),
            Constraint::Result(method) => self.wrong_result(method),
            Constraint::Override(method) => self.wrong_override(method),
            Constraint::Bounds(_) => {
                self.vague("no type arguments are within their bounds here".to_owned(), failed)
            }
        }
    }

    fn vague(self, message: String, failed: Constraint) -> Clash {
        let label = self.label(failed);
        clash(Clarity::Vague, message, label.span, label.message)
    }

    fn is(self, expr: &Expr) -> &'static str {
        match self.basis(expr) {
            Basis::Supply => self.is_or_may_be(expr),
            Basis::Demand => "is used as",
            Basis::Choice => "would be",
        }
    }

    fn clarity(self, expr: &Expr) -> Clarity {
        let wanted = self.seen.wanted.get(&expr.id).map(|&ty| self.seen.forced(ty));
        match self.basis(expr) {
            Basis::Choice if self.found(expr).is_some_and(Ty::is_object) => Clarity::Indirect,
            Basis::Choice => Clarity::ChosenValue,
            _ if wanted == Some(Forced::Nothing) => Clarity::ChosenPlace,
            _ => Clarity::Plain,
        }
    }

    fn missing_member(self, site: &'a Expr<'a>) -> Clash {
        let (program, object) = (self.env.program, receiver(site));
        let class = self.found(object).and_then(|found| self.class_of(found, site));
        if let (Some(class), ExprKind::Call { name, .. }) = (class, site.kind)
            && let Some(callee) = program.find_method(class, name.symbol)
        {
            return self.wrong_call(site, callee);
        }
        let owners = self.owners(site);
        let is_missing = owners.iter().all(|&owner| self.cannot_be(object, owner));
        let Some(found) = self.found(object).filter(|_| is_missing) else {
            let message = format!("no type of {} fits all its uses", self.subject(site));
            return self.vague(message, Constraint::Site(site.id));
        };
        let (subject, said) = (self.subject(object), self.say(found, site));
        let message = match owners[..] {
            [only] if self.basis(object) == Basis::Demand => {
                let other = words::indefinite(program.class_name(only));
                format!("{subject} can't be both {said} and {other}")
            }
            _ => {
                let name = words::member_name(program, selector(site));
                format!("{subject} {} {said}, which has no {name}", self.is(object))
            }
        };
        let (span, label) = (words::name_span(site), self.receiver_demand(site));
        let mut clash = clash(self.clarity(object), message, span, label);
        clash.diagnostic.labels.extend(self.origin(object));
        clash.diagnostic.help = self.help_for_member(site, found);
        clash
    }

    /// An operator, a lambda or a static call.
    fn meaningless(self, site: &'a Expr<'a>) -> Clash {
        let message = match site.kind {
            ExprKind::Operation { operator, args, .. } => {
                let say =
                    |arg| self.found(arg).map_or_else(|| self.subject(arg), |ty| self.say(ty, arg));
                let operands: Vec<_> = args.iter().map(say).collect();
                format!("`{}` can't take {} here", operator.name(), words::list(&operands, "and"))
            }
            ExprKind::StaticCall { method, .. } => return self.wrong_call(site, method),
            _ => "this lambda has no functional type that fits".to_owned(),
        };
        self.vague(message, Constraint::Site(site.id))
    }

    /// The class of a type, or of its bound.
    fn class_of(self, ty: Ty<'a>, expr: &Expr) -> Option<ClassId> {
        let class_type = match ty.kind() {
            TyKind::Param(param) => self.scope_of(expr).get(param)?.bound,
            _ => ty,
        };
        class_type.as_class().map(|(class, _)| class)
    }

    /// Whether `expr` has no type of that class, whatever the type arguments.
    fn cannot_be(self, expr: &Expr<'a>, class: ClassId) -> bool {
        let program = self.env.program;
        let any = vec![program.types.error(); program[class].generics.len()];
        let mut fitter = Fitter::new(self, self.scope_of(expr));
        let is_unfit = |&ty| fitter.subtype(ty, program.types.class(class, &any)).is_err();
        self.seen.found.get(&expr.id).is_some_and(is_unfit)
    }

    /// The receiver has a method of that name.
    fn wrong_call(self, site: &Expr<'a>, callee: MethodId) -> Clash {
        let (ExprKind::Call { args, type_args, .. } | ExprKind::StaticCall { args, type_args, .. }) =
            site.kind
        else {
            unreachable!("only a call selects a method")
        };
        let name = words::method(self.env.program, callee);
        let (params, generics) = (self.env.program[callee].params, self.scope(Some(callee)).method);
        let takes = |what, count, given| {
            (Clarity::Plain, format!("{name} takes {}, not {given}", words::count(count, what)))
        };
        let (clarity, message) = match type_args.map(<[_]>::len) {
            _ if args.len() != params.len() => takes("argument", params.len(), args.len()),
            Some(given) if given != generics.len() => takes("type argument", generics.len(), given),
            _ => (Clarity::Vague, format!("no typing of {name} fits this call")),
        };
        clash(clarity, message, words::name_span(site), format!("this calls {name}"))
    }

    fn wrong_operand(self, expr: &Expr<'a>) -> Clash {
        let subject = self.subject(expr);
        let has = format!("{subject} {}", self.is(expr));
        self.misfit(expr, &has, &self.role(expr)).unwrap_or_else(|| {
            let message = format!("no type of {subject} fits all its uses");
            self.vague(message, Constraint::Operand(expr.id))
        })
    }

    fn wrong_result(self, method: MethodId) -> Clash {
        let (name, body) = (words::method(self.env.program, method), self.env.program[method].body);
        let has = match self.basis(body) {
            Basis::Supply if self.is_join(body) => format!("{name} may return"),
            Basis::Supply | Basis::Demand => format!("{name} returns"),
            Basis::Choice => format!("{name} would return"),
        };
        self.misfit(body, &has, &format!("the result of {name}")).unwrap_or_else(|| {
            let message = format!("no result type of {name} fits all its uses");
            self.vague(message, Constraint::Result(method))
        })
    }

    /// An expression whose type is not the one that its place asks for, if that can be seen.
    fn misfit(self, expr: &Expr<'a>, has: &str, role: &str) -> Option<Clash> {
        let (sub, sup) = (*self.seen.found.get(&expr.id)?, *self.seen.wanted.get(&expr.id)?);
        let mismatch = Fitter::new(self, self.scope_of(expr)).subtype(sub, sup).err()?;
        let (subject, types) = (self.subject(expr), [self.found(expr)?, self.wanted(expr)?]);
        let [found, wanted] = types.map(|ty| self.say(ty, expr));
        let message = match (mismatch, self.basis(expr)) {
            (Mismatch::Infinite, _) => {
                format!("the type of {subject} would have to contain itself")
            }
            _ if found == wanted => format!("no type of {subject} fits all its uses"),
            (_, Basis::Demand) => format!("{subject} can't be both {found} and {wanted}"),
            _ => format!("{has} {found}, where {wanted} is needed"),
        };
        let label = format!("{subject} must be {wanted}, as {role}");
        let mut clash = clash(self.clarity(expr), message, expr.span, label);
        clash.diagnostic.labels.extend(self.origin(expr));
        clash.diagnostic.notes.extend(self.note_on(mismatch, types, expr));
        clash.diagnostic.help = self.help_for_operand(expr, types);
        Some(clash)
    }

    fn wrong_override(self, method: MethodId) -> Clash {
        self.difference(method).unwrap_or_else(|| {
            let name = words::method(self.env.program, method);
            let message = format!("{name} can't have the signature of the method it overrides");
            self.vague(message, Constraint::Override(method))
        })
    }

    /// The first type of an override that does not agree with the one that it inherits.
    fn difference(self, id: MethodId) -> Option<Clash> {
        let (program, method) = (self.env.program, &self.env.program[id]);
        let (name, other) =
            (words::method(program, id), words::method(program, method.overridden()?));
        let (&(params, result), inherited) = (self.seen.signatures.get(&id)?, self.inherited(id)?);
        let mut fitter = Fitter::new(self, self.scope(Some(id)));
        let say = |ty| Some(words::ty(program, self.known(ty)?, self.scope(Some(id))));

        let differs = |&at: &usize| fitter.equal(params[at], inherited[at]).is_err();
        let (written, message, label) = match (0..params.len()).find(differs) {
            Some(at) => {
                let (own, theirs) = (say(params[at])?, say(inherited[at])?);
                let param = &program.names[method.params[at].symbol];
                (
                    method.written.params[at],
                    format!("{name} takes {own} as `{param}`, but {other} takes {theirs}"),
                    format!("this overrides {other}, so it must take the same types"),
                )
            }
            None => {
                let theirs = inherited[params.len()];
                fitter.subtype(result, theirs).err()?;
                (
                    method.written.result,
                    format!(
                        "{name} returns {}, but {other} returns {}",
                        say(result)?,
                        say(theirs)?
                    ),
                    format!("this overrides {other}, so it can only narrow the result"),
                )
            }
        };
        let clarity = if written.is_some() { Clarity::Plain } else { Clarity::Indirect };
        Some(clash(clarity, message, written.map_or(method.name.span, |w| w.span), label))
    }

    /// The parameter types and then the result of the overridden method, as the override sees them.
    fn inherited(self, method: MethodId) -> Option<Vec<Ty<'a>>> {
        let program = self.env.program;
        if let Some(given) = self.inherited_given(method) {
            return Some([given.params, &[given.result]].concat());
        }
        let (overridden, this) = (program[method].overridden()?, program[method].class);
        let args = program.args_at(program[this].self_type, program[overridden].class)?;
        let &(params, result) = self.seen.signatures.get(&overridden)?;
        let seen_here = |&ty| match self.seen.upper(self.seen.value(ty)) {
            Some(_) => ty,
            None => program.types.subst(self.known(ty).unwrap_or(ty), Subst::class(args)),
        };
        Some(params.iter().chain([&result]).map(seen_here).collect())
    }
}
