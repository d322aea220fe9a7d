//! Rule 3, near before far: which candidate a site means where its operands leave a choice.
//!
//! The candidates go by their [`Tier`], and fall into three bands. A site's *reach* is at first the
//! nearest band that has a candidate. That is a premise, so where none in reach fits, the callees
//! are reopened before the site looks further. A candidate in an unrelated file is therefore taken
//! only if the program has no typing without it.

use fgj_types::ExprKind;
use smallvec::SmallVec;

use super::Chooser;
use crate::environment::{Member, Tier};
use crate::reason::{Premise, Reason};
use crate::theory::{Alternative, Candidates, Choice, Fit, Rest, SiteId, Theory};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Band {
    /// Connected to the class that the site is in.
    Near,
    /// In its file or imported there, and then the calling method itself.
    InSight,
    /// All others, and then those that would need an uninhabited bound.
    Far,
}

pub(super) fn member<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Choice<'a>> {
    let kind = chooser.theory.site_expr(site).kind;
    nearest(chooser, site, matches!(kind, ExprKind::Field { .. } | ExprKind::Call { .. }))
}

/// It gives its parameters their types, which the sites in its body may be waiting for.
pub(super) fn lambda_with_target<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    site: SiteId,
) -> Option<Choice<'a>> {
    let target = chooser.theory.subject(site).and_then(|ty| chooser.theory.store().inside(ty));
    target.and_then(|_| lambda(chooser, site))
}

pub(super) fn lambda<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Choice<'a>> {
    nearest(chooser, site, matches!(chooser.theory.site_expr(site).kind, ExprKind::Lambda { .. }))
}

/// An operand has the type of the other one, so these come before any operand is taken for an `Int`.
pub(super) fn operator_with_known_operand<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    site: SiteId,
) -> Option<Choice<'a>> {
    (is_open_operator(chooser.theory, site) && chooser.theory.has_known_operand(site))
        .then(|| chooser.theory.rows(site))
}

pub(super) fn operator<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Choice<'a>> {
    is_open_operator(chooser.theory, site).then(|| chooser.theory.rows(site))
}

fn is_open_operator(theory: &Theory, site: SiteId) -> bool {
    theory.is_open(site) && matches!(theory.site_expr(site).kind, ExprKind::Operation { .. })
}

/// The nearest candidate is nearly always right, so the others are put off.
fn nearest<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    site: SiteId,
    is_due: bool,
) -> Option<Choice<'a>> {
    if !is_due || !chooser.theory.is_open(site) {
        return None;
    }
    let candidates = chooser.theory.candidates(site, &mut Reason::Given);
    if let Candidates::Evident = candidates {
        return Some(Choice::forced(Alternative::Advance(site)));
    }
    let first = ranked(chooser.theory, site, candidates).next();
    let first = first.map(|(_, member)| Alternative::Candidate(site, member));
    Some(Choice::later(Rest::Candidates(site)).wishing(first))
}

/// Those within reach.
pub(super) fn all_candidates<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Choice<'a> {
    let (mut why, expr) = (Reason::Given, chooser.theory.site_expr(site).id);
    let candidates = chooser.theory.candidates(site, &mut why);
    if let Candidates::Evident = candidates {
        return Choice::forced(Alternative::Advance(site));
    }
    let reach = match chooser.prefers() {
        true => chooser.theory.progress.reach.get(&expr).copied().unwrap_or(0),
        false => usize::MAX,
    };
    let (mut choice, mut bands) = (Choice::none(why), SmallVec::<[Band; 3]>::new());
    let mut is_cut_off = false;
    for (band, member) in ranked(chooser.theory, site, candidates) {
        bands.extend((bands.last() != Some(&band)).then_some(band));
        is_cut_off = bands.len() - 1 > reach;
        if is_cut_off {
            break;
        }
        choice.alternatives.push(Alternative::Candidate(site, member));
    }
    if is_cut_off {
        chooser.theory.reasons().add(&mut choice.why, Premise::Near(expr));
    }
    choice
}

fn ranked<'t>(
    theory: &'t Theory,
    site: SiteId,
    candidates: Candidates,
) -> impl Iterator<Item = (Band, Member)> + 't {
    let (env, program, scope) = (theory.env, theory.program, theory.scope(theory.site_scope(site)));
    let selector = theory.selector(site).expect("an operator has rows");
    // A lambda has the type that its place asks for, or else its fallback, before any other.
    let target = theory.subject(site).and_then(|ty| theory.store().inside(ty)?.as_class());
    let evident = match theory.site_expr(site).kind {
        ExprKind::Lambda { fallback, .. } => target.map(|(class, _)| class).or(fallback),
        _ => None,
    };
    let evident = evident.and_then(|class| selector.find(program, class));
    let (is_any, mut listed) = match candidates {
        Candidates::Among(members) => (false, members),
        _ => (true, evident.into_iter().collect()),
    };
    let tier = move |member| match Some(member) == evident {
        true => Tier::Hierarchy,
        false => env.tier(scope.class, member),
    };
    listed.sort_by_key(|&member| (Some(member) != evident, tier(member), member.class(program)));
    let by_tier = move || {
        let all = is_any.then(|| env.nearest_first(scope.class, selector)).into_iter().flatten();
        let listed = listed.clone().into_iter().map(move |member| (tier(member), member));
        listed.chain(all.filter(move |&(_, member)| Some(member) != evident))
    };

    let itself = scope.method.map(Member::Method);
    let is_plain = move |member| Some(member) != itself && theory.fit(site, member) == Fit::Yes;
    let in_sight = by_tier().take_while(|&(tier, _)| tier < Tier::Unrelated);
    let in_sight = in_sight.filter(move |&(_, member)| is_plain(member)).map(|(tier, member)| {
        (if tier <= Tier::Connected { Band::Near } else { Band::InSight }, member)
    });
    let own = by_tier().take_while(|&(tier, _)| tier == Tier::Hierarchy);
    let own = own.filter(move |&(_, m)| Some(m) == itself && theory.fit(site, m) == Fit::Yes);
    let unrelated =
        by_tier().filter(move |&(tier, member)| tier == Tier::Unrelated && is_plain(member));
    let uninhabited =
        by_tier().filter(move |&(_, member)| theory.fit(site, member) == Fit::Uninhabited);
    let far = unrelated.chain(uninhabited).map(|(_, member)| (Band::Far, member));
    in_sight.chain(own.map(|(_, member)| (Band::InSight, member))).chain(far)
}
