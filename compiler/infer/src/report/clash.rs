//! The headline of a conflict: how one constraint fails against the types that the others give.

use fgj_source::{Code, Diagnostic, Span};
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Subst, Ty};

use super::mismatch::{Fitter, Mismatch};
use super::scene::{Basis, Scene};
use super::words::{self, receiver, selector};
use crate::reason::Constraint;

/// How much a headline tells.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clarity {
    Vague,
    /// It compares two inferred signatures, or a type that is `Object` as nothing else fits.
    Indirect,
    /// The search chose the type that was found, among others that fail too.
    Chosen,
    Plain,
}

pub(super) struct Clash {
    /// Has the primary label.
    pub diagnostic: Diagnostic,
    pub clarity: Clarity,
    /// The classes of the innermost types that do not fit.
    pub classes: Vec<ClassId>,
}

impl Clash {
    pub fn new(clarity: Clarity, message: String, span: Span, label: String) -> Self {
        Self {
            diagnostic: Diagnostic::new(Code::TypeConflict, message).label(span, label),
            clarity,
            classes: Vec::new(),
        }
    }
}

impl<'a> Scene<'_, '_, 'a> {
    pub(super) fn clash(self, failed: Constraint) -> Clash {
        let expr = || self.places.expr_of(failed).expect("it is about an expression");
        match failed {
            Constraint::Site(_) => self.wrong_site(expr()),
            Constraint::Operand(_) => self.wrong_operand(expr(), failed),
            Constraint::Result(method) => self.wrong_result(method, expr()),
            Constraint::Override(method) => self.wrong_override(method),
            Constraint::Meeting(meeting) => self.wrong_meeting(meeting),
            Constraint::Bounds(_) => {
                self.vague("no type arguments are within their bounds here".to_owned(), failed)
            }
        }
    }

    pub(super) fn vague(self, message: String, failed: Constraint) -> Clash {
        let label = self.label(failed);
        Clash::new(Clarity::Vague, message, label.span, label.message)
    }

    fn is(self, expr: &Expr) -> &'static str {
        match self.basis(expr) {
            Basis::Supply => self.is_or_may_be(expr),
            Basis::Demand => "is used as",
            Basis::Choice => "would be",
        }
    }

    fn clarity(self, expr: &Expr) -> Clarity {
        let is_object = self.found(expr).is_some_and(Ty::is_object);
        match self.basis(expr) {
            _ if is_object && self.is_join(expr) => Clarity::Indirect,
            Basis::Choice if is_object => Clarity::Indirect,
            Basis::Choice => Clarity::Chosen,
            Basis::Supply | Basis::Demand => Clarity::Plain,
        }
    }

    fn wrong_site(self, site: &'a Expr<'a>) -> Clash {
        match site.kind {
            ExprKind::Operation { operator, args, .. } => self.wrong_operator(site, operator, args),
            ExprKind::StaticCall { method, .. } => {
                self.forbidden_member(site, None).unwrap_or_else(|| self.wrong_call(site, method))
            }
            ExprKind::Lambda { .. } => self.wrong_lambda(site).unwrap_or_else(|| {
                let message = "no type with one abstract method fits this lambda".to_owned();
                self.vague(message, Constraint::Site(site.id))
            }),
            _ => self.missing_member(site),
        }
    }

    fn missing_member(self, site: &'a Expr<'a>) -> Clash {
        let (program, object) = (self.env.program, receiver(site));
        let class = self.found(object).and_then(|found| self.class_of(found, site));
        if let Some(clash) = self.forbidden_member(site, class) {
            return clash;
        } else if let (Some(class), ExprKind::Call { name, .. }) = (class, site.kind)
            && let Some(callee) = program.find_method(class, name.symbol)
        {
            return self.wrong_call(site, callee);
        }
        let (owners, name) = (self.owners(site), words::member_name(program, selector(site)));
        let is_missing = owners.iter().all(|&owner| self.cannot_be(object, owner));
        let Some(found) = self.found(object).filter(|_| is_missing) else {
            let message = format!("no class has a {name} that fits here");
            return self.vague(message, Constraint::Site(site.id));
        };
        let (subject, said) = (self.subject(object), self.say(found, site));
        let (message, label) = match owners[..] {
            [only] if self.basis(object) == Basis::Demand => {
                let other = words::indefinite(program.class_name(only));
                (format!("{subject} can't be both {said} and {other}"), self.receiver_demand(site))
            }
            _ => {
                let message = format!("{subject} {} {said}, which has no {name}", self.is(object));
                let bare = words::quoted(program, found, self.scope_of(site));
                (message, format!("not a member of {bare}"))
            }
        };
        let mut clash = Clash::new(self.clarity(object), message, words::name_span(site), label);
        clash.classes.extend(class.into_iter().chain(owners));
        clash.diagnostic.labels.extend(self.origin(object));
        clash
            .diagnostic
            .notes
            .extend(self.note_on_member(site, found).filter(|_| self.is_supplied(object)));
        clash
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
        Clash::new(clarity, message, words::name_span(site), format!("this calls {name}"))
    }

    fn wrong_operand(self, expr: &Expr<'a>, failed: Constraint) -> Clash {
        let subject = self.subject(expr);
        let has = format!("{subject} {}", self.is(expr));
        self.misfit(expr, &has).unwrap_or_else(|| {
            self.vague(format!("no type of {subject} fits all its uses"), failed)
        })
    }

    fn wrong_result(self, method: MethodId, body: &Expr<'a>) -> Clash {
        let name = words::method(self.env.program, method);
        let has = match self.is(body) {
            "may be" => format!("{name} may return"),
            "would be" => format!("{name} would return"),
            _ => format!("{name} returns"),
        };
        self.misfit(body, &has).unwrap_or_else(|| {
            let message = format!("no result type of {name} fits all its uses");
            self.vague(message, Constraint::Result(method))
        })
    }

    /// An expression whose type is not the one that its place asks for, if that can be seen.
    fn misfit(self, expr: &Expr<'a>, has: &str) -> Option<Clash> {
        if let Some(clash) = self.wrong_lambda(expr) {
            return Some(clash);
        }
        let (sub, sup) = (*self.seen.found.get(&expr.id)?, self.asked(expr)?);
        let mismatch = self.fitter(expr).subtype(sub, sup).err()?;
        let (found, mut wanted) = (self.found(expr)?, self.wanted(expr)?);
        if self.seen.is_join(sup) {
            wanted = self.widest(wanted, found, expr);
        }
        let (subject, types) = (self.subject(expr), [self.seen_as(found, wanted), wanted]);
        let [found, wanted] = types.map(|ty| self.say(ty, expr));
        let message = match (mismatch, self.basis(expr)) {
            (Mismatch::Infinite, _) => {
                format!("the type of {subject} would have to contain itself")
            }
            _ if found == wanted => return None,
            (_, Basis::Demand) => format!("{subject} can't be both {found} and {wanted}"),
            _ => format!("{has} {found}, where {wanted} is needed"),
        };
        let label = format!("{} must be {wanted}", self.role(expr));
        let mut clash = Clash::new(self.clarity(expr), message, self.places.brief(expr), label);
        clash.diagnostic.labels.extend(self.origin(expr));
        clash.diagnostic.notes.extend(self.note_on(mismatch, types, expr));
        let inner = match mismatch {
            Mismatch::Unrelated(a, b) | Mismatch::Unequal(a, b) => [self.known(a), self.known(b)],
            Mismatch::Infinite => [None, None],
        };
        let is_deep = types[0].as_class().zip(types[1].as_class()).is_some_and(|(a, b)| a.0 == b.0);
        let clashing = inner.into_iter().flatten().chain(types.into_iter().filter(|_| !is_deep));
        clash.classes.extend(clashing.filter_map(|ty| Some(ty.as_class()?.0)));
        Some(clash)
    }

    /// A join is only as narrow as its other values are. Beside a `None`, the place of a `Json` asks
    /// for an `Option`: the highest superclass that the `Json` does not have.
    fn widest(self, join: Ty<'a>, found: Ty<'a>, expr: &Expr) -> Ty<'a> {
        let (program, own) = (self.env.program, self.class_of(found, expr));
        let is_lacking = |above: &Ty<'a>| {
            above.as_class().is_some_and(|(class, _)| {
                class != ClassId::OBJECT && own.is_none_or(|own| !program.is_subclass(own, class))
            })
        };
        match join.as_class().filter(|&(class, _)| program[class].native.is_none()) {
            Some(_) => program.supertypes(join).take_while(is_lacking).last().unwrap_or(join),
            None => join,
        }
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
        Some(Clash::new(clarity, message, written.map_or(method.name.span, |w| w.span), label))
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
