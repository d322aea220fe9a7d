//! The expressions whose meaning depends on types. This replaces the paper's or-constraints.
//!
//! A *site* is a field access, a call, an operator or a lambda. It has *candidates*: declarations
//! of its name, rows of the operator's table, or functional types. What is known of its operands
//! rules some out, and nearly always leaves one. Only otherwise is there a choice.

use std::ops::{Index, IndexMut, Range};

use fgj_types::{Expr, ExprKind, Ty};
use index_vec::IndexVec;

use super::call::Callee;
use super::cast::{Cast, CastId};
use super::generate::Typed;
use super::scope::ScopeId;
use super::store::{Var, Watcher};
use super::{Theory, Undo};
use crate::problem::Request;
use crate::reason::{Constraint, Fact, Reason, Step};

index_vec::define_index_type! {
    pub(crate) struct SiteId = u32;
}

pub(super) struct Site<'a> {
    pub expr: &'a Expr<'a>,
    pub scope: ScopeId,
    /// Where the types of its operands are in the list of all.
    operands: Range<u32>,
    /// A variable, unless the site was resolved as soon as it was made.
    pub result: Option<Typed<'a>>,
    pub state: SiteState<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum SiteState<'a> {
    Open,
    /// The call goes to this method or one of its overrides.
    Family(Callee<'a>),
    Call(Callee<'a>),
    /// Any other site that has its meaning, or one with nothing to go on.
    Settled,
}

impl<'a> SiteState<'a> {
    pub fn family(self) -> Option<Callee<'a>> {
        if let Self::Family(callee) = self { Some(callee) } else { None }
    }
}

/// A `new` of a generic class.
#[derive(Clone, Copy)]
pub(super) struct Creation<'a> {
    pub expr: &'a Expr<'a>,
    pub scope: ScopeId,
    pub ty: Ty<'a>,
}

/// The expressions that the solution has something to say about.
#[derive(Default)]
pub(super) struct Sites<'a> {
    pub all: IndexVec<SiteId, Site<'a>>,
    operands: Vec<Typed<'a>>,
    /// The types of operands whose parent is still being typed.
    pub pending: Vec<Typed<'a>>,
    pub creations: Vec<Creation<'a>>,
    pub casts: IndexVec<CastId, Cast<'a>>,
}

impl<'a> Sites<'a> {
    pub fn clear(&mut self) {
        self.all.clear();
        self.operands.clear();
        self.pending.clear();
        self.creations.clear();
        self.casts.clear();
    }

    /// The sites in one body. The bodies are typed in the order of their scopes.
    pub fn of(&self, scope: ScopeId) -> impl Iterator<Item = SiteId> + use<> {
        let before = |scope| self.all.raw.partition_point(|site| site.scope < scope);
        (before(scope)..before(scope + 1)).map(SiteId::from_usize)
    }

    /// A receiver is the first.
    #[inline]
    pub fn operands(&self, id: SiteId) -> &[Typed<'a>] {
        let Range { start, end } = self.all[id].operands;
        &self.operands[start as usize..end as usize]
    }
}

impl<'a> Index<SiteId> for Sites<'a> {
    type Output = Site<'a>;

    #[inline]
    fn index(&self, id: SiteId) -> &Site<'a> {
        &self.all[id]
    }
}

impl IndexMut<SiteId> for Sites<'_> {
    #[inline]
    fn index_mut(&mut self, id: SiteId) -> &mut Self::Output {
        &mut self.all[id]
    }
}

impl<'a> Theory<'_, 'a> {
    /// Its operands are the pending ones from `first` on.
    pub(super) fn add_site(
        &mut self,
        scope: ScopeId,
        expr: &'a Expr<'a>,
        first: usize,
    ) -> Step<Typed<'a>> {
        let start = self.sites.operands.len() as u32;
        self.sites.operands.extend(self.sites.pending.drain(first..));
        if !self.terms.selects(Constraint::Site(expr.id)) {
            return Ok(Fact::given(self.program.types.error()));
        }
        let operands = start..self.sites.operands.len() as u32;
        let id = self.sites.all.push(Site {
            expr,
            scope,
            operands,
            result: None,
            state: SiteState::Open,
        });
        self.propagate()?;
        if let Some((_, member)) = self.terms.pinned.filter(|&(pinned, _)| pinned == expr.id) {
            self.choose_candidate(id, member, Reason::Given)?;
        }
        self.advance(id)?;
        let result = self.site_result(id);
        if matches!(self.sites[id].state, SiteState::Open | SiteState::Family(_)) {
            self.leave_open(id);
            let (operands, tells_result) = match expr.kind {
                ExprKind::Operation { args, .. } => (args.len(), true),
                ExprKind::Lambda { .. } => (0, true),
                _ => (1, false),
            };
            let watched = self.sites.operands(id)[..operands].iter();
            for typed in watched.chain(tells_result.then_some(&result)) {
                self.store.watch_type(typed.value, Watcher::Site(id));
            }
        }
        Ok(result)
    }

    /// Open sites are listed in the order in which types flow: each after its operands, but a call
    /// before the lambdas that it gives their parameter types.
    fn leave_open(&mut self, id: SiteId) {
        let Site { expr, scope, .. } = self.sites[id];
        let stage = self.scopes[scope].stage;
        let open = &mut self.scopes.stages[stage].sites;
        let mut inside = 0;
        if let ExprKind::Call { receiver, args, .. } = expr.kind
            && args.iter().any(|arg| matches!(arg.kind, ExprKind::Lambda { .. }))
        {
            let is_inside = |site: &Site| site.scope == scope && site.expr.id > receiver.id;
            inside = open.iter().rev().take_while(|&&site| is_inside(&self.sites[site])).count();
        }
        open.insert(open.len() - inside, id);
    }

    /// The open sites that a variable is an operand of.
    pub fn open_sites_of(&self, var: Var) -> impl Iterator<Item = SiteId> {
        self.store.watchers(var).filter_map(|watcher| match watcher {
            Watcher::Site(site) => Some(site).filter(|&site| self.is_open(site)),
            _ => None,
        })
    }

    /// Takes a site as far as it goes without a choice.
    pub(super) fn advance(&mut self, id: SiteId) -> Step {
        if matches!(self.sites[id].state, SiteState::Call(_) | SiteState::Settled) {
            return Ok(());
        }
        match self.sites[id].expr.kind {
            ExprKind::Operation { .. } => self.advance_operator(id),
            ExprKind::Lambda { .. } => self.advance_lambda(id),
            ExprKind::StaticCall { method, .. } => {
                self.use_declaration(id, method, self.site_reason(id))
            }
            _ => self.advance_member(id),
        }
    }

    /// The constraint that the site has a meaning.
    pub(super) fn site_reason(&self, id: SiteId) -> Reason {
        Constraint::Site(self.sites[id].expr.id).into()
    }

    pub(super) fn site_result(&mut self, id: SiteId) -> Typed<'a> {
        let Site { result, scope, .. } = self.sites[id];
        let result = result.unwrap_or_else(|| Fact::given(self.fresh(scope)));
        *self.sites[id].result.insert(result)
    }

    pub(super) fn conclude(&mut self, id: SiteId, state: SiteState<'a>, result: Typed<'a>) -> Step {
        self.set_state(id, state);
        self.set_result(id, result)
    }

    pub(super) fn set_result(&mut self, id: SiteId, result: Typed<'a>) -> Step {
        let known = self.sites[id].result.get_or_insert(result).value;
        self.unify(known, result.value, result.why)
    }

    /// The site has an operand of the error type, and so has that type too.
    pub(super) fn abandon(&mut self, id: SiteId, why: Reason) -> Step {
        self.conclude(id, SiteState::Settled, Fact { value: self.program.types.error(), why })
    }

    /// The site is left alone from here on, as the problem will be posed again.
    pub(super) fn request(&mut self, id: SiteId, request: Request) {
        self.requests.push(request);
        self.set_state(id, SiteState::Settled);
    }

    pub(super) fn set_state(&mut self, id: SiteId, state: SiteState<'a>) {
        let before = std::mem::replace(&mut self.sites[id].state, state);
        self.record(Undo::Site(id, before));
    }

    pub fn site_count(&self) -> usize {
        self.sites.all.len()
    }

    pub fn site_expr(&self, id: SiteId) -> &'a Expr<'a> {
        self.sites[id].expr
    }

    pub fn site_scope(&self, id: SiteId) -> ScopeId {
        self.sites[id].scope
    }

    /// Whether it has no candidate yet.
    pub fn is_open(&self, id: SiteId) -> bool {
        matches!(self.sites[id].state, SiteState::Open)
    }

    /// The type of the receiver, or of a lambda itself.
    pub fn subject(&self, id: SiteId) -> Option<Ty<'a>> {
        match self.sites[id].expr.kind {
            ExprKind::Field { .. } | ExprKind::Call { .. } => {
                Some(self.sites.operands(id)[0].value)
            }
            ExprKind::Lambda { .. } => self.sites[id].result.map(|result| result.value),
            _ => None,
        }
    }
}
