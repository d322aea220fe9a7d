//! Where the program uses each member and class, going by names alone.

use fgj_types::{ClassId, Expr, ExprKind, MethodId, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budgets::WITNESSES;
use crate::environment::{Environment, Selector, Unit, UnitId};

#[derive(Default)]
pub(crate) struct Usage {
    /// A unit stands here once for each use. A method's calls of its own name are left out.
    users: FxHashMap<Selector, Vec<UnitId>>,
    creations: FxHashMap<ClassId, usize>,
}

impl Usage {
    pub fn new(env: &Environment) -> Self {
        let (program, mut usage) = (env.program, Self::default());
        for unit in env.families.units.indices() {
            let Some(body) = env.families.body(program, unit) else { continue };
            let own = method_of(env, unit).map(|method| Selector::of_method(program, method));
            body.walk(&mut |expr| match (expr.kind, used_by(program, expr)) {
                (ExprKind::New { class, .. }, _) => *usage.creations.entry(class).or_default() += 1,
                (_, Some(used)) if Some(used) != own => {
                    usage.users.entry(used).or_default().push(unit);
                }
                _ => {}
            });
        }
        usage
    }

    pub fn users(&self, selector: Selector) -> &[UnitId] {
        self.users.get(&selector).map_or(&[], |users| users)
    }

    pub fn creations(&self, class: ClassId) -> usize {
        self.creations.get(&class).copied().unwrap_or(0)
    }

    /// The units that may have a say in the signatures of some others, the nearest first: their
    /// overrides and users, and then those of these. No one unit's crowd out the rest.
    pub fn witnesses(&self, env: &Environment, of: &[UnitId]) -> Vec<UnitId> {
        let (program, families) = (env.program, &env.families);
        let (mut found, mut next) = (of.to_vec(), 0);
        let mut seen: FxHashSet<_> = of.iter().copied().collect();
        let most = of.len() + WITNESSES;
        while let Some(&unit) = found.get(next).filter(|_| found.len() < most) {
            next += 1;
            let Some(method) = families.inferred_by(unit) else { continue };
            let arity = program[method].params.len() as u32;
            let is_functional = program[program[method].class].lambda_method == Some(method);
            let lambdas = if is_functional { self.users(Selector::Lambda { arity }) } else { &[] };
            let callers = self.users(Selector::of_method(program, method));
            let relatives = families.all[families.family(unit)].units().take(WITNESSES);
            let users = callers.iter().chain(lambdas).copied().take(WITNESSES);
            found.extend(relatives.filter(|&other| seen.insert(other)).take(WITNESSES / 4));
            found.extend(users.filter(|&other| seen.insert(other)).take(WITNESSES / 4));
        }
        found.split_off(of.len())
    }
}

fn method_of(env: &Environment, unit: UnitId) -> Option<MethodId> {
    if let Unit::Method(method) = env.families.units[unit] { Some(method) } else { None }
}

fn used_by(program: &Program, expr: &Expr) -> Option<Selector> {
    match expr.kind {
        ExprKind::StaticCall { method, .. } => Some(Selector::of_method(program, method)),
        _ => Selector::of(expr),
    }
}
