//! Where in the program each constraint of a problem comes from.

use std::ops::Index;

use fgj_types::{Expr, ExprId, MethodId};
use rustc_hash::FxHashMap;

use crate::environment::Environment;
use crate::members::Selector;
use crate::solver::{Constraint, Problem};

pub(super) struct Place<'a> {
    pub expr: &'a Expr<'a>,
    pub parent: Option<&'a Expr<'a>>,
    /// The main expression has none.
    pub method: Option<MethodId>,
}

pub(super) struct Places<'a> {
    exprs: FxHashMap<ExprId, Place<'a>>,
    /// The position of each method in the problem, and its body if that is in the problem too.
    bodies: FxHashMap<Option<MethodId>, (usize, Option<&'a Expr<'a>>)>,
}

impl<'a> Places<'a> {
    pub fn new(env: &Environment<'_, 'a>, problem: &Problem) -> Self {
        let (mut exprs, mut bodies) = (FxHashMap::default(), FxHashMap::default());
        for &(_, id) in problem {
            let group = &env.groups.all[id];
            let methods = group.methods.iter().copied().map(Some).chain([None]);
            for (body, method) in env.bodies(id).zip(methods) {
                bodies.insert(method, (bodies.len(), Some(body)));
                exprs.insert(body.id, Place { expr: body, parent: None, method });
                body.walk(&mut |parent| {
                    let place = |expr: &'a Expr<'a>| {
                        (expr.id, Place { expr, parent: Some(parent), method })
                    };
                    exprs.extend(parent.operands().map(place));
                });
            }
            for &anchor in &group.anchors {
                let position = bodies.len();
                bodies.entry(Some(anchor)).or_insert((position, None));
            }
        }
        Self { exprs, bodies }
    }

    pub fn len(&self) -> usize {
        self.exprs.len()
    }

    /// A member that is left out has the error type, which fits everywhere. So a constraint says
    /// nothing without the members that it speaks of.
    pub fn prerequisites(&self, constraint: Constraint) -> impl Iterator<Item = Constraint> {
        let exprs = match constraint {
            Constraint::Member(id) => [self[id].expr.operands().next(), None],
            Constraint::Operand(id) => [Some(self[id].expr), self[id].parent],
            Constraint::Bounds(id) => [Some(self[id].expr), None],
            Constraint::Result(method) => [self.bodies[&Some(method)].1, None],
            Constraint::Override(_) => [None, None],
        };
        let sites = exprs.into_iter().flatten().filter(|expr| Selector::of(expr).is_some());
        sites.map(|site| Constraint::Member(site.id))
    }

    /// Callees before callers, and within a body in the order of evaluation.
    pub fn order(&self, constraint: Constraint) -> impl Ord + use<> {
        let within =
            |expr: ExprId, step: usize| (self.bodies[&self[expr].method].0, expr.index() + 1, step);
        match constraint {
            Constraint::Override(method) => (self.bodies[&Some(method)].0, 0, 0),
            Constraint::Member(expr) => within(expr, 0),
            Constraint::Bounds(expr) => within(expr, 1),
            Constraint::Operand(expr) => {
                within(self[expr].parent.map_or(expr, |p| p.id), 2 + expr.index())
            }
            Constraint::Result(method) => (self.bodies[&Some(method)].0, usize::MAX, 0),
        }
    }
}

impl<'a> Index<ExprId> for Places<'a> {
    type Output = Place<'a>;

    fn index(&self, expr: ExprId) -> &Place<'a> {
        &self.exprs[&expr]
    }
}
