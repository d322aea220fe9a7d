//! Step 6 of Unify, and the last line of FJTypeInference: from a solved form to annotations.

use fgj_types::{ExprId, MethodId, Param, Signature, Ty, TyKind};

use crate::constraint::SourceKind;
use crate::set::Set;
use crate::unify::Unify;

/// The annotations of a group.
pub struct Solution<'a> {
    /// The variables `ā` that became the type parameters `Ȳ`.
    pub generalized: Vec<Ty<'a>>,
    pub signatures: Vec<(MethodId, Signature<'a>)>,
    pub type_args: Vec<(ExprId, &'a [Ty<'a>])>,
}

impl<'a> Solution<'a> {
    /// Reads `σ` and `γ` off the solved form of the current branch. All methods of the group get the
    /// same `Ȳ ◁ P̄`, after the type parameters that they had.
    ///
    /// Repair: there is no solution if one method would need a type parameter of another.
    pub fn read_off(unify: &Unify<'_, 'a>, set: &Set<'a>) -> Option<Self> {
        let (delta, assumptions) = (unify.problem.delta, &unify.problem.assumptions);
        let (program, types) = (delta.program, &delta.program.types);
        let in_signatures = assumptions.iter().flat_map(|a| a.params.iter().chain([&a.result]));
        let in_signatures = in_signatures.map(|&ty| set.resolve(types, ty));
        let generalized =
            set.reachable(delta, in_signatures.chain(set.upper_bounds().map(|(a, _)| a)));

        // `σ`, as the method at this place in the group writes it.
        let sigma = |owner: usize, ty: Ty<'a>| {
            let own = assumptions.get(owner).map_or(0..0, |a| a.generics.clone());
            let nth = |index: usize| types.param(Param::Method(index as u32));
            let ty = types.replace(set.resolve(types, ty), |part| match part.kind() {
                TyKind::Var(_) => {
                    generalized.iter().position(|&a| a == part).map(|i| nth(own.len() + i))
                }
                TyKind::Param(Param::Method(i)) if own.contains(&(i as usize)) => {
                    Some(nth(i as usize - own.start))
                }
                TyKind::Param(Param::Method(_)) => Some(types.error()),
                _ => None,
            });
            (!ty.has_error()).then_some(ty)
        };
        let sigma_all = |owner, list: &mut dyn Iterator<Item = Ty<'a>>| {
            Some(types.list(&list.map(|ty| sigma(owner, ty)).collect::<Option<Vec<_>>>()?))
        };

        let mut signatures = Vec::new();
        for (owner, assumption) in assumptions.iter().enumerate() {
            let had = delta.scope.method[assumption.generics.clone()].iter().map(|g| g.bound);
            let gamma = generalized.iter().map(|&a| set.upper_bound(a).unwrap_or(types.object()));
            let bounds = sigma_all(owner, &mut had.chain(gamma))?;
            let signature = Signature {
                generics: program.name_generics(assumption.method, bounds),
                params: sigma_all(owner, &mut assumption.params.iter().copied())?,
                result: sigma(owner, assumption.result)?,
            };
            signatures.push((assumption.method, signature));
        }
        let mut type_args = Vec::new();
        for (or, alternative) in unify.selected() {
            let SourceKind::Expr(expr) = or.source.kind else { continue };
            let passed_on = generalized.iter().filter(|_| alternative.is_recursive);
            let mut args = alternative.type_args.iter().chain(passed_on).copied();
            type_args.push((expr, sigma_all(or.source.owner, &mut args)?));
        }
        Some(Self { generalized, signatures, type_args })
    }
}
