//! Mends that put another value in the place of one: they wrap, unwrap, call, convert or cast it, or
//! take another variable.

use fgj_source::{Edit, Span};
use fgj_syntax::{Ident, Literal};
use fgj_types::{ClassId, Expr, ExprKind, Native, Operator, Ty, Written};

use super::{Mend, Mender};
use crate::environment::{Member, Selector};
use crate::report::evidence::Slip;
use crate::report::words;

impl<'a> Mender<'_, '_, 'a> {
    pub(super) fn other_values(&self, expr: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let mut mends = Vec::new();
        if self.is_written(expr) {
            mends.extend(self.conversion(expr));
            mends.extend(self.as_int(expr));
            mends.extend(self.other_variables(expr));
            mends.extend(self.wrappers(expr));
            mends.extend(self.unwrapped(expr));
            mends.extend(self.further_members(expr));
            mends.extend(self.moved_cast(expr));
            mends.extend(self.casts(expr));
        }
        mends
    }

    /// `1.0` for `1`, and `(double) n` for `n`.
    fn conversion(&self, expr: &'a Expr<'a>) -> Option<Mend<'a>> {
        let (program, scene) = (self.scene.env.program, self.scene);
        let double = program.native_type(Native::Double)?;
        if scene.found(expr) != program.native_type(Native::Int) || scene.wanted(expr)? != double {
            return None;
        }
        let text = scene.places.text(expr.span)?;
        let args = std::slice::from_ref(expr);
        let kind = ExprKind::Operation { operator: Operator::ToDouble, span: expr.span, args };
        let (message, edits) = if text.trim_start_matches('-').bytes().all(|b| b.is_ascii_digit()) {
            (format!("write `{text}.0`"), vec![Edit::replace(expr.span, format!("{text}.0"))])
        } else if scene.places.is_java(expr.span) {
            ("convert it with `(double)`".to_owned(), prefixed(expr, "(double) "))
        } else {
            ("convert it with `toDouble`".to_owned(), suffixed(expr, ".toDouble()"))
        };
        Some(Mend::new(Slip::Conversion, expr, self.made_up(0, expr, kind), message, edits))
    }

    /// `42` for `"42"` and `42.0`.
    fn as_int(&self, expr: &'a Expr<'a>) -> Option<Mend<'a>> {
        let number: i64 = match expr.kind {
            ExprKind::Literal { value: Literal::String(text), .. } => text.parse().ok()?,
            ExprKind::Literal { .. } => {
                self.scene.places.text(expr.span)?.strip_suffix(".0")?.parse().ok()?
            }
            _ => return None,
        };
        let ty = self.scene.env.program.native_type(Native::Int)?;
        let new = Expr { kind: ExprKind::Literal { value: Literal::Int(number), ty }, ..*expr };
        let (message, edit) =
            (format!("write `{number}`"), Edit::replace(expr.span, number.to_string()));
        (number >= 0).then(|| Mend::new(Slip::Conversion, expr, new, message, vec![edit]))
    }

    /// `e` for `e.f`, `e.m()` and `new C(e)`.
    fn unwrapped(&self, expr: &'a Expr<'a>) -> Option<Mend<'a>> {
        let (inner, what, abandons) = match expr.kind {
            ExprKind::Field { receiver, name }
            | ExprKind::Call { receiver, name, args: [], .. } => {
                let own = words::selector(expr);
                let mut members = self.scene.env.members.candidates(own).iter();
                (
                    receiver,
                    self.name(name.symbol).to_owned(),
                    members.all(|&old| self.is_used(own, old, 1)),
                )
            }
            ExprKind::New { class, name, args: [value], .. } => {
                (value, format!("new {}", self.name(name.symbol)), self.is_created(class, 1))
            }
            _ => return None,
        };
        let fits = self.is_written(inner)
            && (is_tight(inner) || !self.scene.places.is_receiver(expr))
            && self.may_replace(self.class_found(inner), expr);
        let edit = Edit::replace(expr.span, self.scene.places.text(inner.span).filter(|_| fits)?);
        let mend =
            Mend::new(Slip::Surplus, expr, *inner, format!("leave out `{what}`"), vec![edit]);
        Some(mend.using(false, abandons))
    }

    /// The variables that can be named at an expression, and `this`.
    fn variables(&self, at: &Expr) -> Vec<(ExprKind<'a>, &str)> {
        let (program, places) = (self.scene.env.program, self.scene.places);
        let names = places.variables(program, at);
        let is_nameable = |&(index, name): &(usize, &Ident)| {
            places.text(name.span) == Some(self.name(name.symbol))
                && names[index + 1..].iter().all(|inner| inner.symbol != name.symbol)
        };
        let variables = names.iter().enumerate().filter(is_nameable);
        let variables =
            variables.map(|(i, name)| (ExprKind::Var(i as u32), self.name(name.symbol)));
        let has_this = places[at.id].method.is_some_and(|method| !program[method].is_static);
        variables.chain(has_this.then_some((ExprKind::This, "this"))).collect()
    }

    /// Whether the body of `at` reads a variable just so often.
    fn is_read(&self, variable: ExprKind, at: &Expr, times: usize) -> bool {
        let ExprKind::Var(index) = variable else { return false };
        let mut count = 0;
        self.scene.places.body_of(at).walk(&mut |expr| {
            count += usize::from(matches!(expr.kind, ExprKind::Var(read) if read == index));
        });
        count == times
    }

    fn other_variables(&self, expr: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let is_other = |&(kind, _): &(ExprKind, &str)| match (expr.kind, kind) {
            (ExprKind::Var(own), ExprKind::Var(other)) => own != other,
            (ExprKind::Var(_), ExprKind::This) | (ExprKind::This, ExprKind::Var(_)) => true,
            _ => false,
        };
        let mend = |(kind, name)| {
            let (message, edit) = (
                format!("did you mean `{name}` instead of {}?", self.scene.subject(expr)),
                Edit::replace(expr.span, name),
            );
            Mend::new(Slip::Variable, expr, Expr { kind, ..*expr }, message, vec![edit])
                .using(self.is_read(kind, expr, 0), self.is_read(expr.kind, expr, 1))
        };
        self.variables(expr).into_iter().filter(is_other).map(mend).collect()
    }

    fn wrappers(&self, expr: &'a Expr<'a>) -> impl Iterator<Item = Mend<'a>> {
        let (program, args) = (self.scene.env.program, std::slice::from_ref(expr));
        let fits = move |&class: &ClassId| {
            self.may_replace(Some(class), expr)
                && self.may_hold(class, args)
                && self.is_concrete(class)
        };
        self.creatable(1, expr).filter(fits).map(move |class| {
            let name = Ident { symbol: program[class].name, span: expr.span };
            let new = self.made_up(0, expr, ExprKind::New { class, name, type_args: None, args });
            let is_diamond =
                self.scene.places.is_java(expr.span) && !program[class].generics.is_empty();
            let (name, diamond) = (program.class_name(class), if is_diamond { "<>" } else { "" });
            let edits = enclosed(expr.span, format!("new {name}{diamond}("), ")");
            let message =
                format!("wrap {} in {}", self.scene.subject(expr), words::indefinite(name));
            Mend::new(Slip::Wrapper, expr, new, message, edits)
                .using(self.is_created(class, 0), false)
        })
    }

    /// `e.f`, `e.m()` and `e.m(x)`. A method may also pass its parameters on to itself, on a field. On
    /// anything else that would suit any type, as it would never return.
    fn further_members(&self, expr: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let (program, scene) = (self.scene.env.program, self.scene);
        // So would a member of `new Nil()`, which holds nothing.
        let is_empty = matches!(expr.kind, ExprKind::New { class, args: [], .. } if !program[class].generics.is_empty());
        let Some(class) = self.class_found(expr).filter(|_| !is_empty) else { return Vec::new() };
        let own = scene.places[expr.id].method.map(|method| Selector::of_method(program, method));
        let (variables, mut mends) = (self.variables(expr), Vec::new());
        // A conversion such as `toString` keeps the most of a value.
        let converts = |selector| matches!(selector, Selector::Method { name, .. } if self.name(name).starts_with("to"));
        let mut members = self.members(class);
        members.sort_by_key(|&(selector, _)| !converts(selector));
        members.retain(|&(selector, _)| {
            converts(selector) || !matches!(expr.kind, ExprKind::Literal { .. })
        });
        for (selector, member) in members {
            if !self.may_replace(self.class_given(member, expr), expr) {
                continue;
            }
            let lists = match selector {
                Selector::Method { arity, .. } if Some(selector) == own => {
                    let is_field = matches!(expr.kind, ExprKind::Field { .. });
                    Vec::from_iter(variables.get(..arity as usize).filter(|_| is_field))
                }
                Selector::Field(_) | Selector::Method { arity: 0, .. } => vec![&[][..]],
                Selector::Method { arity: 1, .. } => {
                    let is_idle = |one: &&[(ExprKind, _)]| self.is_read(one[0].0, expr, 0);
                    variables.chunks(1).filter(is_idle).collect()
                }
                _ => Vec::new(),
            };
            let is_own = Some(selector) == own;
            for args in lists {
                let mut mend = self.with_member(expr, selector, member, args);
                mend.fit.is_alike = is_own;
                mends.push(mend);
            }
        }
        mends
    }

    fn with_member(
        &self,
        receiver: &'a Expr<'a>,
        selector: Selector,
        member: Member,
        args: &[(ExprKind<'a>, &str)],
    ) -> Mend<'a> {
        let (Selector::Field(symbol) | Selector::Method { name: symbol, .. }) = selector else {
            unreachable!("a class has fields and methods")
        };
        let (name, text) = (Ident { symbol, span: receiver.span }, self.name(symbol));
        let subject = self.scene.subject(receiver);
        let (kind, suffix, message) = if let Member::Field(..) = member {
            (
                ExprKind::Field { receiver, name },
                format!(".{text}"),
                format!("take the field `{text}` of {subject}"),
            )
        } else {
            let texts: Vec<_> = args.iter().map(|&(_, text)| text).collect();
            let arg = |at: usize| self.made_up(at + 1, receiver, args[at].0);
            let args = self.scene.env.program.types.arena().alloc_slice_fill_with(args.len(), arg);
            let call = ExprKind::Call { receiver, name, type_args: None, args };
            (call, format!(".{text}({})", texts.join(", ")), format!("call `{text}` on {subject}"))
        };
        let takes_up = self.is_used(selector, member, 0)
            || args.iter().any(|&(arg, _)| self.is_read(arg, receiver, 0));
        let (new, edits) = (self.made_up(0, receiver, kind), suffixed(receiver, &suffix));
        Mend::new(Slip::Call, receiver, new, message, edits).using(takes_up, false).naming(member)
    }

    /// To a subclass that has the member, or that the place asks for.
    fn casts(&self, expr: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let (program, scene) = (self.scene.env.program, self.scene);
        let is_exact = matches!(expr.kind, ExprKind::New { .. } | ExprKind::Literal { .. });
        let Some(found) = self.class_found(expr).filter(|_| !is_exact) else { return Vec::new() };
        let site = scene.places[expr.id].parent.filter(|_| scene.places.is_receiver(expr));
        let targets = match site {
            Some(site) => scene.owners(site),
            None => Vec::from_iter(scene.wanted(expr).and_then(|ty| Some(ty.as_class()?.0))),
        };
        let is_below = |&class: &ClassId| {
            class != found
                && program.is_subclass(class, found)
                && program[class].generics.is_empty()
                && (!program[class].in_library
                    || program.imports.contains(&(expr.span.file, class)))
        };
        let mend = |class| {
            let name = program.class_name(class);
            let mut edits = prefixed(expr, &format!("({name}) "));
            if site.is_some() {
                edits.insert(0, Edit::before(expr.span, "("));
                edits.push(Edit::after(expr.span, ")"));
            }
            let (subject, said) = (scene.subject(expr), words::indefinite(name));
            let message = format!("if {subject} is always {said}, cast it");
            Mend::new(Slip::Cast, expr, self.cast(expr, program[class].self_type), message, edits)
        };
        targets.into_iter().filter(is_below).map(mend).collect()
    }

    fn cast(&self, operand: &'a Expr<'a>, ty: Ty<'a>) -> Expr<'a> {
        let target = Written { ty, span: operand.span };
        self.made_up(0, operand, ExprKind::Cast { target, operand })
    }

    /// `((Cat) pet).purr()` for `(Cat) pet.purr()`
    fn moved_cast(&self, receiver: &'a Expr<'a>) -> Option<Mend<'a>> {
        let (places, mut inner) = (self.scene.places, receiver);
        while places.is_receiver(inner) {
            inner = places[inner.id].parent?;
        }
        let cast = places[inner.id].parent.filter(|_| inner.id != receiver.id)?;
        let ExprKind::Cast { target, .. } = cast.kind else { return None };
        let between =
            places.text(Span { start: target.span.end, end: inner.span.start, ..cast.span });
        between.filter(|between| between.trim() == ")")?;
        let message = "a cast takes in all that follows it, so put it in parentheses".to_owned();
        let edits = enclosed(Span { end: receiver.span.end, ..cast.span }, "(", ")");
        let mend =
            Mend::new(Slip::Parentheses, receiver, self.cast(receiver, target.ty), message, edits);
        Some(Mend { dropped: Some(cast.id), ..mend })
    }
}

fn enclosed(span: Span, before: impl Into<String>, after: impl Into<String>) -> Vec<Edit> {
    vec![Edit::before(span, before), Edit::after(span, after)]
}

/// Whether a member or a cast can be added to an expression without parentheses.
fn is_tight(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Cast { .. } | ExprKind::Operation { .. } => false,
        ExprKind::Literal { value: Literal::Int(value), .. } => value >= 0,
        ExprKind::Literal { value: Literal::Double(value), .. } => value.is_sign_positive(),
        _ => true,
    }
}

fn prefixed(expr: &Expr, prefix: &str) -> Vec<Edit> {
    match is_tight(expr) {
        true => vec![Edit::before(expr.span, prefix)],
        false => enclosed(expr.span, format!("{prefix}("), ")"),
    }
}

fn suffixed(expr: &Expr, suffix: &str) -> Vec<Edit> {
    match is_tight(expr) {
        true => vec![Edit::after(expr.span, suffix)],
        false => enclosed(expr.span, "(", format!("){suffix}")),
    }
}
