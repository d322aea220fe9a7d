//! The innermost reason why one observed type does not fit another.

use fgj_types::{Scope, Ty, TyKind};
use rustc_hash::FxHashMap;

use super::scene::Scene;
use crate::budgets::MISMATCH_STEPS;

#[derive(Clone, Copy)]
pub(super) enum Mismatch<'a> {
    /// The first would have to be a subtype of the second, whose class it does not have.
    Unrelated(Ty<'a>, Ty<'a>),
    /// The two would have to be equal.
    Unequal(Ty<'a>, Ty<'a>),
    /// A type would have to be a part of itself.
    Infinite,
}

type Fit<'a> = Result<(), Mismatch<'a>>;

/// Gives values to variables as it goes. It knows only their upper bounds, so it can miss.
pub(super) struct Fitter<'s, 'p, 'a> {
    scene: Scene<'s, 'p, 'a>,
    scope: Scope<'a>,
    values: FxHashMap<Ty<'a>, Ty<'a>>,
    fuel: u32,
}

impl<'s, 'p, 'a> Fitter<'s, 'p, 'a> {
    pub fn new(scene: Scene<'s, 'p, 'a>, scope: Scope<'a>) -> Self {
        Self { scene, scope, values: FxHashMap::default(), fuel: MISMATCH_STEPS }
    }

    pub fn subtype(&mut self, sub: Ty<'a>, sup: Ty<'a>) -> Fit<'a> {
        let (Some(sub), Some(sup)) = (self.value(sub), self.value(sup)) else { return Ok(()) };
        let (program, seen) = (self.scene.env.program, self.scene.seen);
        let unrelated = |_| Mismatch::Unrelated(sub, sup);
        match (sub.kind(), sup.kind()) {
            _ if sub == sup || sup.is_object() => Ok(()),
            (TyKind::Error, _) | (_, TyKind::Error) => Ok(()),
            (_, TyKind::Intersection(all)) => {
                all.iter().try_for_each(|&one| self.subtype(sub, one))
            }
            (_, TyKind::Var(_)) => seen.upper(sup).map_or(Ok(()), |up| self.subtype(sub, up)),
            (_, TyKind::Param(_)) => self.equal(sub, sup).map_err(unrelated),
            (TyKind::Var(_), _) => seen.upper(sub).map_or(Ok(()), |up| self.overlap(up, sup)),
            (TyKind::Param(param), _) => match self.scope.get(param) {
                Some(generic) => self.subtype(generic.bound, sup).map_err(|inner| match inner {
                    Mismatch::Unrelated(bound, _) if bound == generic.bound => unrelated(inner),
                    _ => inner,
                }),
                None => Ok(()),
            },
            (TyKind::Class(..) | TyKind::Intersection(_), TyKind::Class(class, wanted)) => {
                let found = program.args_at(sub, class).ok_or(Mismatch::Unrelated(sub, sup))?;
                self.all_equal(found, wanted)
            }
        }
    }

    /// Two class types have a subtype in common only if one is below the other, or is an interface.
    fn overlap(&mut self, a: Ty<'a>, b: Ty<'a>) -> Fit<'a> {
        if let TyKind::Intersection(all) = a.kind() {
            return all.iter().try_for_each(|&one| self.overlap(one, b));
        }
        let Some(((c, _), (d, _))) = a.as_class().zip(b.as_class()) else { return Ok(()) };
        let (env, program) = (self.scene.env, self.scene.env.program);
        let has_room = |interface, other| program.is_interface(interface) && !env.is_final(other);
        match (program.is_subclass(c, d), program.is_subclass(d, c)) {
            (_, true) => self.subtype(b, a),
            (false, _) if has_room(c, d) || has_room(d, c) => Ok(()),
            _ => self.subtype(a, b),
        }
    }

    pub fn equal(&mut self, a: Ty<'a>, b: Ty<'a>) -> Fit<'a> {
        let (Some(a), Some(b)) = (self.value(a), self.value(b)) else { return Ok(()) };
        match (a.kind(), b.kind()) {
            _ if a == b => Ok(()),
            (TyKind::Error, _) | (_, TyKind::Error) => Ok(()),
            (TyKind::Var(_), _) => self.assign(a, b),
            (_, TyKind::Var(_)) => self.assign(b, a),
            (TyKind::Class(c, a), TyKind::Class(d, b)) if c == d => self.all_equal(a, b),
            _ => Err(Mismatch::Unequal(a, b)),
        }
    }

    fn all_equal(&mut self, a: &[Ty<'a>], b: &[Ty<'a>]) -> Fit<'a> {
        a.iter().zip(b).try_for_each(|(&a, &b)| self.equal(a, b))
    }

    fn assign(&mut self, var: Ty<'a>, ty: Ty<'a>) -> Fit<'a> {
        if self.occurs(var, ty) {
            return Err(Mismatch::Infinite);
        }
        self.values.insert(var, ty);
        self.scene.seen.upper(var).map_or(Ok(()), |upper| self.subtype(ty, upper))
    }

    fn occurs(&mut self, var: Ty<'a>, ty: Ty<'a>) -> bool {
        let Some(ty) = self.value(ty) else { return false };
        let args = ty.as_class().into_iter().flat_map(|(_, args)| args);
        ty == var || args.copied().filter(|arg| arg.has_vars()).any(|arg| self.occurs(var, arg))
    }

    /// Gives nothing once the fuel is used up.
    fn value(&mut self, ty: Ty<'a>) -> Option<Ty<'a>> {
        self.fuel = self.fuel.checked_sub(1)?;
        let ty = self.scene.seen.value(ty);
        self.values.get(&ty).copied().map_or(Some(ty), |assigned| self.value(assigned))
    }
}
