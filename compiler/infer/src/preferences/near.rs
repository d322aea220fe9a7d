//! Rule 3, near before far: which candidate a site means where its operands leave a choice.
//!
//! The candidates go by their [`Tier`], and fall into four bands. A site's *reach* is at first the
//! nearest band that has a candidate. That is a premise, so where none in reach fits, the callees
//! are reopened before the site looks further. A candidate in an unrelated file is therefore taken
//! only if the program has no typing without it.

use fgj_types::ExprKind;
use smallvec::SmallVec;

use super::Chooser;
use super::lookalikes::Lookalikes;
use crate::environment::{Member, Tier};
use crate::reason::{Premise, Reason};
use crate::theory::{Alternative, Candidates, Choice, Fit, Rest, SiteId, Theory};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Band {
    /// Connected to the class that the site is in.
    Near,
    /// In its file or imported there, and then the calling method itself.
    InSight,
    /// In its file, and a lookalike of an earlier one there.
    Lookalike,
    /// All others, and then those that would need an uninhabited bound.
    Far,
}

struct Nearest<'a> {
    choice: Choice<'a>,
    /// Whether nothing is known of the receiver, and no near candidate will do.
    is_blind: bool,
}

/// A site that would be a blind guess lets every later one that is not choose first, even in later
/// stages. Those are what tell it which classes its callers pass.
pub(super) fn member<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Choice<'a>> {
    let nearest = nearest_member(chooser, site)?;
    while nearest.is_blind
        && let Some(later) = chooser.site_ahead()
    {
        if let Some(Nearest { choice, is_blind: false }) = nearest_member(chooser, later) {
            return Some(choice);
        }
    }
    Some(nearest.choice)
}

fn nearest_member<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Nearest<'a>> {
    let kind = chooser.theory.site_expr(site).kind;
    matches!(kind, ExprKind::Field { .. } | ExprKind::Call { .. })
        .then(|| nearest(chooser, site))?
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
    let is_lambda = matches!(chooser.theory.site_expr(site).kind, ExprKind::Lambda { .. });
    Some(is_lambda.then(|| nearest(chooser, site))??.choice)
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
fn nearest<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Nearest<'a>> {
    let theory = &mut *chooser.theory;
    let candidates = theory.is_open(site).then(|| theory.candidates(site, &mut Reason::Given))?;
    if let Candidates::Evident = candidates {
        return Some(Nearest {
            choice: Choice::forced(Alternative::Advance(site)),
            is_blind: false,
        });
    }
    let is_unguided = matches!(candidates, Candidates::Any);
    let first = ranked(theory, site, candidates).next();
    let is_far = first.is_some_and(|(band, _)| band > Band::Near)
        || theory.progress.reach.contains_key(&theory.site_expr(site).id);
    let first = first.map(|(_, member)| Alternative::Candidate(site, member));
    Some(Nearest {
        choice: Choice::later(Rest::Candidates(site)).wishing(first),
        is_blind: is_unguided && is_far,
    })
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
    let (mut choice, mut bands) = (Choice::none(why), SmallVec::<[Band; 4]>::new());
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

fn ranked<'t, 'a: 't>(
    theory: &'t Theory<'_, 'a>,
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
    let count = if is_any { env.members.candidates(selector).len() } else { listed.len() };
    let by_tier = move |furthest| {
        let all = is_any
            .then(|| env.nearest_first(scope.class, selector, furthest))
            .into_iter()
            .flatten();
        let listed = listed.clone().into_iter().map(move |member| (tier(member), member));
        listed
            .filter(move |&(tier, _)| tier <= furthest)
            .chain(all.filter(move |&(_, member)| Some(member) != evident))
    };

    let itself = scope.method.map(Member::Method);
    let is_plain = move |member| Some(member) != itself && theory.fit(site, member) == Fit::Yes;
    let in_sight = || {
        let mut lookalikes = Lookalikes::default();
        let fitting = by_tier(Tier::Imported).filter(move |&(_, member)| is_plain(member));
        fitting.map(move |(tier, member)| match tier {
            Tier::File if is_any && lookalikes.is_repeated(theory, member) => {
                (Band::Lookalike, member)
            }
            Tier::File | Tier::Imported => (Band::InSight, member),
            _ => (Band::Near, member),
        })
    };
    let lookalikes = in_sight().filter(|&(band, _)| band == Band::Lookalike);
    let in_sight = in_sight().filter(|&(band, _)| band != Band::Lookalike).chain(lookalikes);
    let own = by_tier(Tier::Hierarchy);
    let own = own.filter(move |&(_, m)| Some(m) == itself && theory.fit(site, m) == Fit::Yes);
    let unrelated = by_tier(Tier::Unrelated)
        .filter(move |&(tier, member)| tier == Tier::Unrelated && is_plain(member));
    let uninhabited = by_tier(Tier::Unrelated)
        .filter(move |&(_, member)| theory.fit(site, member) == Fit::Uninhabited);
    let far = unrelated.chain(uninhabited).map(|(_, member)| (Band::Far, member));
    let all = in_sight.chain(own.map(|(_, member)| (Band::InSight, member))).chain(far);
    // The calling method stays behind the lookalikes, if there are any.
    let mut furthest = Band::Near;
    all.take(count).map(move |(band, member)| {
        furthest = furthest.max(band);
        (furthest, member)
    })
}
