//! What the solver knows about the program's expressions, for error messages.

use fgj_types::{ExprId, MethodId, Ty};
use rustc_hash::FxHashMap;

use super::member::SiteState;
use super::store::as_var;
use super::{Problem, Rules, Solver};

/// Type arguments deeper than this are left unknown.
const DEPTH: u32 = 6;

/// Types in the scope of the body that they belong to. What is not known is a variable or absent.
#[derive(Default)]
pub(crate) struct Observations<'a> {
    /// The type of each expression.
    pub found: FxHashMap<ExprId, Ty<'a>>,
    /// The type that the place of each argument, condition and body asks for.
    pub wanted: FxHashMap<ExprId, Ty<'a>>,
    /// The method that each call goes to.
    pub callees: FxHashMap<ExprId, MethodId>,
    /// The field accesses and calls whose class does not follow without a choice.
    pub ambiguous: Vec<ExprId>,
}

impl<'a> Solver<'_, 'a> {
    /// What follows from a problem without any choice, up to the first conflict.
    pub fn observe_consequences(&mut self, problem: &Problem, rules: &Rules) -> Observations<'a> {
        self.observations = Some(Observations::default());
        let is_consistent = self.pose(problem, rules).and_then(|()| self.propagate()).is_ok();
        let open = self.sites.iter().filter(|site| matches!(site.state, SiteState::Open));
        let ambiguous = open.filter(|_| is_consistent).map(|site| site.expr.id).collect();
        Observations { ambiguous, ..self.finish_observing() }
    }

    /// The preferred solution of a problem, without the types that it is free to make up.
    pub fn observe_solution(&mut self, problem: &Problem, rules: &Rules) -> Observations<'a> {
        self.observations = Some(Observations::default());
        match self.satisfy(problem, rules) {
            Ok(()) => self.finish_observing(),
            Err(_) => self.observe_consequences(problem, rules),
        }
    }

    fn finish_observing(&mut self) -> Observations<'a> {
        let mut observations = self.observations.take().unwrap_or_default();
        for types in [&mut observations.found, &mut observations.wanted] {
            types.retain(|_, ty| {
                let value = self.store.peek(*ty);
                *ty = self.known_part(as_var(value).map_or(value, |var| self.upper(var)), DEPTH);
                let is_free = ty.is_object() && as_var(value).is_some();
                !is_free && !ty.has_error()
            });
        }
        for site in &self.sites {
            if let SiteState::Call(callee) | SiteState::Family(callee) = site.state {
                observations.callees.insert(site.expr.id, callee.method);
            }
        }
        observations
    }

    fn known_part(&self, ty: Ty<'a>, depth: u32) -> Ty<'a> {
        let value = self.store.peek(ty);
        match value.as_class().filter(|_| value.has_vars()) {
            Some((class, args)) if depth > 0 => {
                // Wide types get less depth, so that the result stays small.
                let depth = depth.saturating_sub(args.len().ilog2().max(1));
                let args: Vec<_> = args.iter().map(|&arg| self.known_part(arg, depth)).collect();
                self.program.types.class(class, &args)
            }
            _ => value,
        }
    }
}
