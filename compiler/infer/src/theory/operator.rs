//! Which row of its table an operator means.

use fgj_types::{ExprKind, Native, Row, Ty, TyKind};
use smallvec::SmallVec;

use super::Theory;
use super::alternative::{Alternative, Choice};
use super::site::{SiteId, SiteState};
use super::store::as_var;
use crate::environment::classes;
use crate::reason::{Conflict, Fact, Reason, Step};

const NATIVES: [Native; 4] = [Native::Bool, Native::Int, Native::Double, Native::String];

/// A set of native classes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Natives(u8);

impl Natives {
    fn has(self, native: Native) -> bool {
        self.0 & (1 << native as u8) != 0
    }
}

impl<'a> Theory<'_, 'a> {
    /// Takes the row if one is left, and the result if all that are left have the same.
    pub(super) fn advance_operator(&mut self, id: SiteId) -> Step {
        let mut why = Reason::Given;
        let Some(rows) = self.fitting_rows(id, &mut why) else { return self.abandon(id, why) };
        match rows[..] {
            [] => Err(Conflict(why)),
            [only] => self.use_row(id, only, why),
            [first, ..] if rows.iter().all(|row| row.result == first.result) => {
                self.set_result(id, Fact { value: self.native(first.result), why })
            }
            _ => Ok(()),
        }
    }

    /// The rows of an open operator, in the order of its table.
    pub fn rows(&mut self, id: SiteId) -> Choice<'a> {
        let mut why = Reason::Given;
        match self.fitting_rows(id, &mut why) {
            Some(rows) => Choice::new(rows.into_iter().map(|row| Alternative::Row(id, row)), why),
            None => Choice::forced(Alternative::Advance(id)),
        }
    }

    /// Whether an operand of an operator can have one type only.
    pub fn has_known_operand(&mut self, id: SiteId) -> bool {
        (0..self.sites.operands(id).len()).any(|position| {
            let operand = self.sites.operands(id)[position].value;
            let natives = self.natives_above(id, operand, &mut Reason::Given);
            natives.is_some_and(|natives| natives.0.count_ones() == 1)
        })
    }

    /// There are none to speak of if an operand has the error type.
    fn fitting_rows(
        &mut self,
        id: SiteId,
        why: &mut Reason,
    ) -> Option<SmallVec<[&'static Row; 4]>> {
        let ExprKind::Operation { operator, .. } = self.sites[id].expr.kind else {
            unreachable!("only an operator has rows")
        };
        *why = self.site_reason(id);
        let (mut operands, mut hopeless) = (SmallVec::<[Natives; 2]>::new(), None);
        for position in 0..self.sites.operands(id).len() {
            let Fact { value, why: mut own } = self.sites.operands(id)[position];
            let natives = self.natives_above(id, value, &mut own);
            self.reasons.add(why, own);
            operands.push(natives?);
            hopeless = hopeless.or((natives == Some(Natives(0))).then_some(own));
        }
        // In `f() + new Cat()`, no other signature of `f` would help.
        if let Some(own) = hopeless {
            *why = self.reasons.both(self.site_reason(id), own);
            return Some(SmallVec::new());
        }
        // A result that is no variable is the one that all rows had.
        let result = self.sites[id].result.map(|result| result.value).filter(|ty| ty.has_vars());
        let result = result.and_then(|result| self.natives_above(id, result, why));
        let fits = |row: &&Row| {
            row.operands.len() == operands.len()
                && row.operands.iter().zip(&operands).all(|(&native, left)| left.has(native))
                && self.program.natives.contains_key(&row.result)
                && result.is_none_or(|left| left.has(row.result))
        };
        Some(operator.rows().iter().filter(fits).collect())
    }

    /// The native classes that a type may yet turn out to be below.
    fn natives_above(&mut self, id: SiteId, ty: Ty<'a>, why: &mut Reason) -> Option<Natives> {
        let (program, ty) = (self.program, self.resolve(ty, why));
        let (upper, floor) = match (ty.kind(), as_var(ty)) {
            (TyKind::Error, _) => return None,
            (TyKind::Param(param), _) => {
                return self.natives_above(id, self.bound(self.sites[id].scope, param), why);
            }
            (_, Some(var)) => {
                let floor = self.store[var].floor.map(|floor| self.reasons.using(floor, why));
                (self.using_upper(var, why), floor)
            }
            (_, None) => {
                let native = classes(ty.conjuncts()).find_map(|class| program[class].native);
                return Some(Natives(native.map_or(0, |native| 1 << native as u8)));
            }
        };
        let fits = |native: &Native| {
            program.natives.get(native).is_some_and(|&class| {
                classes(upper.conjuncts()).all(|ceiling| program.is_subclass(class, ceiling))
                    && floor.is_none_or(|floor| floor.is_below(program, class))
            })
        };
        Some(Natives(NATIVES.into_iter().filter(fits).map(|native| 1 << native as u8).sum()))
    }

    pub(super) fn use_row(&mut self, id: SiteId, row: &Row, why: Reason) -> Step {
        self.conclude(id, SiteState::Settled, Fact { value: self.native(row.result), why })?;
        for (position, &native) in row.operands.iter().enumerate() {
            let mut why = why;
            let operand = self.reasons.using(self.sites.operands(id)[position], &mut why);
            self.subtype(self.sites[id].scope, operand, self.native(native), why)?;
        }
        Ok(())
    }
}
