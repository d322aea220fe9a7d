//! Which functional type a lambda has.
//!
//! Its body is typed with the method round it. Once it has a class, it counts as an override of
//! that class's abstract method, with no type parameter of its own.

use fgj_types::{ClassId, ExprKind, MethodId, Subst, TyKind};

use super::Theory;
use super::call::Declared;
use super::instance::Occasion;
use super::member::Candidates;
use super::site::{SiteId, SiteState};
use super::store::{Var, as_var};
use crate::environment::Member;
use crate::problem::Request;
use crate::reason::{Conflict, Premise, Reason, Step};

impl<'a> Theory<'_, 'a> {
    pub(super) fn advance_lambda(&mut self, id: SiteId) -> Step {
        let (ty, mut why) = (self.site_result(id).value, self.site_reason(id));
        let ty = self.resolve(ty, &mut why);
        let class = match ty.kind() {
            TyKind::Class(class, _) => class,
            TyKind::Var(var) => match self.functional_below(id, Var::from_raw(var), None, &mut why)
            {
                Candidates::Among(left) if left.len() <= 1 => {
                    left.first().ok_or(Conflict(why))?.class(self.program)
                }
                _ => return Ok(()),
            },
            TyKind::Error => return self.abandon_lambda(id, why),
            TyKind::Param(_) | TyKind::Intersection(_) => return Err(Conflict(why)),
        };
        self.use_functional(id, class, why)
    }

    fn abandon_lambda(&mut self, id: SiteId, why: Reason) -> Step {
        let ExprKind::Lambda { params, .. } = self.sites[id].expr.kind else { unreachable!() };
        for position in 0..params.len() {
            self.unify(self.sites.operands(id)[position].value, self.program.types.error(), why)?;
        }
        self.abandon(id, why)
    }

    pub(super) fn functional_candidates(&mut self, id: SiteId, why: &mut Reason) -> Candidates {
        let ty = self.site_result(id).value;
        let Some(var) = as_var(self.resolve(ty, why)) else { return Candidates::Evident };
        let demanded = self.class_demanded_in_uses(var, why);
        self.functional_below(id, var, demanded, why)
    }

    /// The functional classes of the lambda's arity below the upper bound of its type.
    fn functional_below(
        &mut self,
        id: SiteId,
        var: Var,
        demanded: Option<ClassId>,
        why: &mut Reason,
    ) -> Candidates {
        self.using_upper(var, why);
        let (program, selector) = (self.program, self.selector(id).expect("a lambda has one"));
        let ceilings = self.store[var].ceilings().chain(demanded);
        let Some(first) = ceilings.clone().next() else { return Candidates::Any };
        let below = self.env.members.functional_below(first).iter().copied();
        let below = below.filter(|&class| ceilings.clone().all(|c| program.is_subclass(class, c)));
        Candidates::Among(below.filter_map(|class| selector.find(program, class)).collect())
    }

    /// Gives the lambda a type of this class. It implements each abstract declaration that meets there.
    pub(super) fn use_functional(&mut self, id: SiteId, class: ClassId, mut why: Reason) -> Step {
        let program = self.program;
        let is_functional = self.selector(id).and_then(|selector| selector.find(program, class));
        let (Some(Member::Functional(_)), Some(method)) =
            (is_functional, program[class].lambda_method)
        else {
            return Err(Conflict(why));
        };
        self.set_state(id, SiteState::Settled);
        let own = self.site_result(id).value;
        let mut ty = self.resolve(own, &mut why);
        if let Some(var) = as_var(ty) {
            ty = self.type_at(var, class, 0, &mut why)?;
            self.unify(own, ty, why)?;
        }
        for method in program.declarations(class, program[method].name.symbol) {
            let args = program.args_at(ty, program[method].class).ok_or(Conflict(why))?;
            self.implement(id, class, method, Subst::class(args), why)?;
        }
        Ok(())
    }

    /// GT-LAMBDA: the parameters have the types of the abstract method's, and the body its result.
    fn implement(
        &mut self,
        id: SiteId,
        class: ClassId,
        method: MethodId,
        subst: Subst<'a, 'a>,
        mut why: Reason,
    ) -> Step {
        let (scope, expr) = (self.sites[id].scope, self.sites[id].expr);
        let ExprKind::Lambda { body, .. } = expr.kind else { unreachable!("it is a lambda") };
        let open = self.scopes.open(method);
        if open.is_none() && self.progress.awaiting_lambdas.contains(&method) {
            self.request(id, Request::Join(method));
            return Ok(());
        }
        let Some(Declared { bounds, params, result }) =
            self.declared(id, method, Premise::Inherited, &mut why)
        else {
            return Ok(());
        };
        if !bounds.is_empty() && !self.progress.failed.contains(&method) {
            open.and_then(|open| self.closed(open))
                .into_iter()
                .for_each(|c| self.reasons.add(&mut why, c));
            return Err(Conflict(why));
        }
        let instance = open.map(|from| {
            self.close(from, why);
            self.instantiate(Occasion::Lambda(id, class), from, scope, subst, why)
        });
        for (position, &param) in params.iter().enumerate() {
            let wanted = self.seen(instance, subst, param, why);
            self.unify(self.sites.operands(id)[position].value, wanted.value, wanted.why)?;
        }
        let wanted = self.seen(instance, subst, result, why);
        let found = self.sites.operands(id).get(params.len()).copied();
        found.map_or(Ok(()), |found| self.pass(scope, body, found, wanted))
    }
}
