//! The headlines for what Java adds: operators, lambdas, `static`, `private` and meetings.

use fgj_types::{ClassId, Expr, ExprKind, Operator, Subst, Ty};

use super::clash::{Clarity, Clash};
use super::scene::Scene;
use super::words;
use crate::environment::Member;
use crate::reason::{Constraint, MeetingId};

impl<'a> Scene<'_, '_, 'a> {
    pub(super) fn wrong_operator(
        self,
        site: &Expr<'a>,
        operator: Operator,
        args: &[Expr<'a>],
    ) -> Clash {
        let (program, name) = (self.env.program, operator.name());
        let known = |arg| self.found(arg).filter(|ty| !ty.is_object() || self.is_supplied(arg));
        let may_be = |arg, native| {
            let class = program.natives.get(native);
            known(arg).is_none() || class.is_some_and(|&class| !self.cannot_be(arg, class))
        };
        let rows = operator.rows().iter().filter(|row| row.operands.len() == args.len());
        if rows.clone().any(|row| args.iter().zip(row.operands).all(|(a, n)| may_be(a, n))) {
            let message = format!("no meaning of `{name}` fits here");
            return self.vague(message, Constraint::Site(site.id));
        }
        let said = |arg| Some(self.say(known(arg)?, arg));
        let operands: Vec<_> = args.iter().filter_map(said).collect();
        let message = format!("`{name}` can't take {}", words::list(&operands, "and"));
        let mut taken = Vec::new();
        for native in rows.flat_map(|row| row.operands).map(|native| format!("`{native:?}`")) {
            taken.extend(Some(native).filter(|native| !taken.contains(native)));
        }
        let label = match operator {
            Operator::Add => {
                "`+` adds numbers, or joins a `String` with a `String`, a number or a `Bool`"
                    .to_owned()
            }
            Operator::Equal | Operator::NotEqual => {
                format!("`{name}` compares two numbers, two `String`s or two `Bool`s")
            }
            _ => format!("`{name}` is for {}", words::list(&taken, "and")),
        };
        let mut clash = Clash::new(Clarity::Plain, message, words::name_span(site), label);
        let is_object = |arg| {
            let class = known(arg).and_then(|ty| self.class_of(ty, arg));
            class.is_some_and(|class| program[class].native.is_none())
        };
        if matches!(operator, Operator::Equal | Operator::NotEqual) && args.iter().any(is_object) {
            let note = "objects have no identity here, so only a method can compare them";
            clash.diagnostic.notes.push(note.to_owned());
        } else if operator == Operator::Add && args.iter().any(is_object) {
            let note = "an object does not become a `String` by itself";
            clash.diagnostic.notes.push(note.to_owned());
        }
        clash
    }

    /// A lambda whose place asks for a type that it can't have.
    pub(super) fn wrong_lambda(self, lambda: &Expr<'a>) -> Option<Clash> {
        let ExprKind::Lambda { params, .. } = lambda.kind else { return None };
        let (program, wanted) = (self.env.program, self.wanted(lambda)?);
        let said = self.say(wanted, lambda);
        let is_below = |class| !self.env.members.functional_below(class).is_empty();
        let (message, note) = match wanted.as_class().map(|(c, _)| (c, program[c].lambda_method)) {
            Some((_, Some(method))) if program[method].params.len() == params.len() => {
                return self.wrong_lambda_parameter(lambda, wanted);
            }
            Some((_, Some(method))) => {
                let (name, takes) = (words::method(program, method), program[method].params.len());
                let has = words::count(params.len(), "parameter");
                (format!("this lambda has {has}, but {name} has {takes}"), None)
            }
            Some((class, None)) if is_below(class) => return None,
            _ => {
                let note =
                    "a lambda needs a type with just one abstract method, which is not generic";
                (format!("a lambda can't be {said}"), Some(note.to_owned()))
            }
        };
        let label = format!("{} must be {said}", self.role(lambda));
        let mut clash = Clash::new(Clarity::Plain, message, self.places.brief(lambda), label);
        clash.diagnostic.notes.extend(note);
        Some(clash)
    }

    /// One whose type is written, or follows from its uses, and is not what the lambda is given.
    fn wrong_lambda_parameter(self, lambda: &Expr<'a>, wanted: Ty<'a>) -> Option<Clash> {
        let ExprKind::Lambda { params, .. } = lambda.kind else { return None };
        let program = self.env.program;
        let method = program[wanted.as_class()?.0].lambda_method?;
        let subst = Subst::class(program.args_at(wanted, program[method].class)?);
        let given = self.env.families.given[method]?.subst(&program.types, subst).params;
        params.iter().zip(given).find_map(|(param, &given)| {
            let (written, given) = (param.written?, self.known(given)?);
            self.fitter(lambda).equal(written.ty, given).err()?;
            let (own, theirs) = (self.say(written.ty, lambda), self.say(given, lambda));
            let name = &program.names[param.name.symbol];
            let message = format!("`{name}` is declared {own}, but the lambda is given {theirs}");
            let label = format!("the lambda must be {}", self.say(wanted, lambda));
            Some(Clash::new(Clarity::Plain, message, written.span, label))
        })
    }

    /// A member that is there, but not for this use. `class` is the receiver's, if that is known.
    pub(super) fn forbidden_member(self, site: &Expr<'a>, class: Option<ClassId>) -> Option<Clash> {
        let (program, span) = (self.env.program, words::name_span(site));
        let member = match (site.kind, class) {
            (ExprKind::StaticCall { method, .. }, _) => Member::Method(method),
            (ExprKind::Call { name, .. }, Some(class)) => {
                Member::Method(program.find_method(class, name.symbol)?)
            }
            (_, Some(class)) => words::selector(site).find(program, class)?,
            (_, None) => match *self.env.members.candidates(words::selector(site)) {
                [only] => only,
                _ => return None,
            },
        };
        let (name, owner) = (words::member(program, member), member.class(program));
        let here = self.places[site.id].method.map(|method| program[method].class);
        let is_static = matches!(member, Member::Method(method) if program[method].is_static);
        let (message, label) = if member.is_private(program) && here != Some(owner) {
            let owner = program.class_name(owner);
            (format!("{name} is private"), format!("only the methods of `{owner}` can use it"))
        } else if is_static && words::is_member(site) {
            (format!("{name} is static"), "it is called on its class, not on an object".to_owned())
        } else {
            return None;
        };
        Some(Clash::new(Clarity::Plain, message, span, label))
    }

    pub(super) fn wrong_meeting(self, id: MeetingId) -> Clash {
        let (program, meeting) = (self.env.program, &self.env.families.meetings[id]);
        let names: Vec<_> =
            meeting.declarations.iter().map(|&m| words::method(program, m)).collect();
        let (class, names) = (program.class_name(meeting.class), words::list(&names, "and"));
        let within = if meeting.is_in_bound() { "a bound in " } else { "" };
        let message =
            format!("{within}`{class}` inherits {names}, and no one signature suits them");
        Clash { clarity: Clarity::Indirect, ..self.vague(message, Constraint::Meeting(id)) }
    }
}
