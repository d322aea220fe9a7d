//! Rule 3, near before far: which candidate a site means where its operands leave a choice.
//!
//! The candidates go by their [`Tier`], and fall into four bands. A site's *reach* is at first the
//! nearest band that has a candidate. That is a premise, so where none in reach fits, the callees
//! are reopened before the site looks further. A candidate in an unrelated file is therefore taken
//! only if the program has no typing without it. [`Lookalikes`] have a band of their own, so that
//! sites with many namesakes don't multiply.

use std::ops::ControlFlow::{self, Break, Continue};

use fgj_types::{ClassId, ExprKind};
use smallvec::SmallVec;

use super::Chooser;
use super::lookalikes::Lookalikes;
use crate::environment::{Environment, Member, Selector, Tier};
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
/// stages. Those are what tell it which classes its callers pass. Where any order will do, so do
/// operators.
///
/// A stranger's site in the same stage tells it nothing. It is in a namesake that the blind site may
/// come to mean, and deciding a thousand of those first would make each a guess to take back.
pub(super) fn member<'a>(chooser: &mut Chooser<'_, '_, 'a>, site: SiteId) -> Option<Choice<'a>> {
    let nearest = nearest_member(chooser, site)?;
    while nearest.is_blind
        && let Some(later) = chooser.site_ahead()
    {
        let theory = &*chooser.theory;
        let [own, other] = [site, later].map(|site| theory.scope(theory.site_scope(site)));
        if own.stage == other.stage && theory.env.is_stranger(own.class, other.class) {
            continue;
        } else if theory.terms().in_any_order
            && let Some(rows) = operator_with_known_operand(chooser, later)
        {
            return Some(rows);
        } else if let Some(Nearest { choice, is_blind: false }) = nearest_member(chooser, later) {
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

/// The choice of a site of any kind, whatever is yet to be decided about its operands.
pub(super) fn out_of_turn<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    site: SiteId,
) -> Option<Choice<'a>> {
    match chooser.theory.selector(site) {
        Some(_) => Some(nearest(chooser, site)?.choice),
        None => operator(chooser, site),
    }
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
    let first = rank(theory, site, candidates, |band, member| Break((band, member))).break_value();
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
    let ending = rank(chooser.theory, site, candidates, |band, member| {
        bands.extend((bands.last() != Some(&band)).then_some(band));
        if bands.len() - 1 > reach {
            return Break(band);
        }
        choice.alternatives.push(Alternative::Candidate(site, member));
        Continue(())
    });
    if let Break(next) = ending {
        chooser.theory.reasons().add(&mut choice.why, Premise::Near(expr));
        if next < Band::Far {
            chooser.theory.reasons().add(&mut choice.why, Premise::NoneInSight);
        }
    }
    choice
}

/// Visits the candidates that fit, the nearest first, until `visit` breaks off.
fn rank<B>(
    theory: &Theory,
    site: SiteId,
    candidates: Candidates,
    mut visit: impl FnMut(Band, Member) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (pool, mut furthest) = (Pool::new(theory, site, candidates), Band::Near);
    let mut visit = |band: Band, member| {
        furthest = furthest.max(band);
        visit(furthest, member)
    };
    let itself = theory.scope(theory.site_scope(site)).method.map(Member::Method);
    let fit = |member| theory.fit(site, member);
    let is_plain = |member| Some(member) != itself && fit(member) == Fit::Yes;

    let (mut lookalikes, mut repeated, mut met) = (Lookalikes::default(), Vec::new(), 0);
    pool.up_to(Tier::Imported, |tier, member| {
        let fit = fit(member);
        let is_put_off = fit == Fit::Uninhabited || Some(member) == itself;
        met += usize::from(!is_put_off);
        match tier {
            _ if is_put_off || fit == Fit::No => Continue(()),
            Tier::File if pool.is_any && lookalikes.is_repeated(theory, member) => {
                repeated.push(member);
                Continue(())
            }
            Tier::File | Tier::Imported => visit(Band::InSight, member),
            _ => visit(Band::Near, member),
        }
    })?;
    repeated.into_iter().try_for_each(|member| visit(Band::Lookalike, member))?;

    // Mostly each candidate has had its turn by now.
    if met == pool.len() {
        return Continue(());
    }
    let mut visit_if =
        |is_due, band, member| if is_due { visit(band, member) } else { Continue(()) };
    pool.up_to(Tier::Hierarchy, |_, member| {
        visit_if(Some(member) == itself && fit(member) == Fit::Yes, Band::InSight, member)
    })?;
    pool.up_to(Tier::Unrelated, |tier, member| {
        visit_if(tier == Tier::Unrelated && is_plain(member), Band::Far, member)
    })?;
    pool.up_to(Tier::Unrelated, |_, member| {
        visit_if(fit(member) == Fit::Uninhabited, Band::Far, member)
    })
}

/// The candidates of a site, whether they fit or not.
struct Pool<'t, 'p, 'a> {
    env: &'t Environment<'p, 'a>,
    class: ClassId,
    selector: Selector,
    /// A lambda has the type that its place asks for, or else its fallback, before any other.
    evident: Option<Member>,
    /// In order.
    listed: SmallVec<[(Tier, Member); 2]>,
    /// Whether all others of the selector follow those.
    is_any: bool,
}

impl<'t, 'p, 'a> Pool<'t, 'p, 'a> {
    fn new(theory: &'t Theory<'p, 'a>, site: SiteId, candidates: Candidates) -> Self {
        let (env, program) = (theory.env, theory.program);
        let class = theory.scope(theory.site_scope(site)).class;
        let selector = theory.selector(site).expect("an operator has rows");
        let target = || theory.store().inside(theory.subject(site)?)?.as_class();
        let evident = match theory.site_expr(site).kind {
            ExprKind::Lambda { fallback, .. } => target().map(|(class, _)| class).or(fallback),
            _ => None,
        };
        let evident = evident.and_then(|class| selector.find(program, class));
        let (is_any, members) = match &candidates {
            Candidates::Among(members) => (false, &members[..]),
            _ => (true, evident.as_slice()),
        };
        let with_tier = |&member| match Some(member) == evident {
            true => (Tier::Hierarchy, member),
            false => (env.tier(class, member), member),
        };
        let mut listed: SmallVec<[_; 2]> = members.iter().map(with_tier).collect();
        listed
            .sort_by_key(|&(tier, member)| (Some(member) != evident, tier, member.class(program)));
        Self { env, class, selector, evident, listed, is_any }
    }

    fn len(&self) -> usize {
        if self.is_any {
            self.env.members.candidates(self.selector).len()
        } else {
            self.listed.len()
        }
    }

    fn up_to<B>(
        &self,
        furthest: Tier,
        mut visit: impl FnMut(Tier, Member) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for &(tier, member) in self.listed.iter().filter(|&&(tier, _)| tier <= furthest) {
            visit(tier, member)?;
        }
        if self.is_any {
            let all = self.env.nearest_first(self.class, self.selector, furthest);
            for (tier, member) in all.filter(|&(_, member)| Some(member) != self.evident) {
                visit(tier, member)?;
            }
        }
        Continue(())
    }
}
