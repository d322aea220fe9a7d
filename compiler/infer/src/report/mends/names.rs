//! Mends that keep the operands of a call or `new`: they change its name, or their order.

use fgj_source::Edit;
use fgj_syntax::Ident;
use fgj_types::{ClassId, Expr, ExprKind};

use super::{Mend, Mender};
use crate::environment::{Member, Selector};
use crate::report::evidence::Slip;
use crate::report::graft::with_operands;
use crate::report::words;

impl<'a> Mender<'_, '_, 'a> {
    /// With two arguments swapped that are next to each other, or have one between them.
    pub(super) fn other_orders(&self, expr: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let (ExprKind::Call { args, .. }
        | ExprKind::StaticCall { args, .. }
        | ExprKind::New { args, .. }) = expr.kind
        else {
            return Vec::new();
        };
        let scene = self.scene;
        let swap = |(a, b): (&Expr<'a>, &Expr<'a>)| {
            let (first, second) = scene.places.text(a.span).zip(scene.places.text(b.span))?;
            let is_apart = a.span.end < b.span.start && expr.span.contains(a.span.to(b.span));
            let new = with_operands(scene.env.program, expr, |own| match own.id {
                id if id == a.id => *b,
                id if id == b.id => *a,
                _ => *own,
            });
            let edits = vec![Edit::replace(a.span, second), Edit::replace(b.span, first)];
            let message = match args.len() {
                2 => "swap the two arguments".to_owned(),
                _ => format!("swap {} and {}", scene.subject(a), scene.subject(b)),
            };
            is_apart.then(|| Mend::new(Slip::Order, expr, new, message, edits))
        };
        let pairs = [1, 2].into_iter().flat_map(|gap| args.iter().zip(args.iter().skip(gap)));
        pairs.filter_map(swap).collect()
    }

    /// Those of the receiver's class that take as many arguments. If it may have any class, they are
    /// those that nothing uses.
    pub(super) fn other_members(&self, site: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let (ExprKind::Field { receiver, name } | ExprKind::Call { receiver, name, .. }) =
            site.kind
        else {
            return Vec::new();
        };
        let (env, own) = (self.scene.env, words::selector(site));
        let class = self.class_found(receiver).filter(|&class| class != ClassId::OBJECT);
        let members = match class {
            Some(class) => self.members(class),
            None => {
                let own_classes =
                    env.program.classes.iter_enumerated().filter(|(_, c)| !c.in_library);
                let all = own_classes.flat_map(|(class, _)| self.members(class));
                all.filter(|&(selector, member)| self.is_used(selector, member, 0)).collect()
            }
        };
        let abandons = env.members.candidates(own).iter().all(|&old| self.is_used(own, old, 1));
        let method = self.scene.places[site.id].method;
        let mend = |(selector, member): (Selector, Member)| {
            let symbol = match (own, selector) {
                (Selector::Field(_), Selector::Field(symbol)) => symbol,
                (Selector::Method { arity, .. }, Selector::Method { name, arity: theirs })
                    if arity == theirs =>
                {
                    name
                }
                _ => return None,
            };
            // A method that calls itself on `this` never returns, which suits any type.
            let is_own = method.is_some_and(|m| env.program[m].name.symbol == symbol);
            let fits = selector != own
                && !(is_own && matches!(receiver.kind, ExprKind::This))
                && self.may_replace(self.class_given(member, receiver), site)
                && self.may_take(member, site);
            let mut new = fits.then_some(*site)?;
            if let ExprKind::Field { name, .. } | ExprKind::Call { name, .. } = &mut new.kind {
                name.symbol = symbol;
            }
            let mut mend = self.renaming(Slip::Member, site, new, name, self.name(symbol));
            mend.fit.is_alike |= is_own;
            Some(
                mend.using(class.is_some() && self.is_used(selector, member, 0), abandons)
                    .naming(member),
            )
        };
        members.into_iter().filter_map(mend).collect()
    }

    /// Whether a method could take the arguments of a call.
    fn may_take(&self, member: Member, site: &Expr<'a>) -> bool {
        let (Member::Method(method), ExprKind::Call { receiver, args, .. }) = (member, site.kind)
        else {
            return true;
        };
        let params = self.progress.signatures[method].map_or(&[][..], |known| known.params);
        let mut pairs = args.iter().zip(params);
        pairs.all(|(arg, &param)| {
            let found = self.class_found(arg).filter(|&class| class != ClassId::OBJECT);
            self.may_pass(found, self.class_at(param, member, receiver))
        })
    }

    /// Those with as many fields.
    pub(super) fn other_classes(&self, expr: &'a Expr<'a>) -> Vec<Mend<'a>> {
        let ExprKind::New { class: own, name, type_args: None, args } = expr.kind else {
            return Vec::new();
        };
        let program = self.scene.env.program;
        let fits = |&class: &ClassId| {
            class != own
                && self.may_replace(Some(class), expr)
                && self.may_hold(class, args)
                && self.is_concrete(class)
        };
        // Where nothing is asked of the value, any unused class would do.
        let is_asked = self.scene.places.is_receiver(expr) || self.scene.wanted(expr).is_some();
        let mend = |class| {
            let new = Expr { kind: ExprKind::New { class, name, type_args: None, args }, ..*expr };
            self.renaming(Slip::Class, expr, new, name, program.class_name(class))
                .using(is_asked && self.is_created(class, 0), self.is_created(own, 1))
        };
        self.creatable(args.len(), expr).filter(fits).map(mend).collect()
    }

    fn renaming(&self, slip: Slip, old: &Expr, new: Expr<'a>, name: Ident, text: &str) -> Mend<'a> {
        let written = self.name(name.symbol);
        let message = format!("did you mean `{text}` instead of `{written}`?");
        let mut mend = Mend::new(slip, old, new, message, vec![Edit::replace(name.span, text)]);
        // One letter in three may differ, as for a name that is not declared.
        mend.fit.is_alike = strsim::osa_distance(written, text) <= written.len() / 3;
        mend
    }
}
