//! Where in the program each constraint of a problem comes from.

use std::ops::Index;

use fgj_syntax::Ident;
use fgj_types::{Expr, ExprId, ExprKind, MethodId, Program};
use rustc_hash::FxHashMap;

use crate::environment::{Environment, Unit};
use crate::problem::Problem;
use crate::reason::Constraint;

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
        for &(_, unit) in problem {
            let method = match env.families.units[unit] {
                Unit::Method(method) | Unit::Anchor(method) => Some(method),
                Unit::Main => None,
                Unit::Meeting(_) => continue,
            };
            let position = bodies.len();
            let known = bodies.entry(method).or_insert((position, None));
            let Some(body) = env.families.body(env.program, unit) else { continue };
            known.1 = Some(body);
            exprs.insert(body.id, Place { expr: body, parent: None, method });
            body.walk(&mut |parent| {
                let place =
                    |expr: &'a Expr<'a>| (expr.id, Place { expr, parent: Some(parent), method });
                exprs.extend(parent.operands().map(place));
            });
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
            Constraint::Site(id) => match self[id].expr.kind {
                ExprKind::Field { receiver, .. } | ExprKind::Call { receiver, .. } => {
                    [Some(receiver), None]
                }
                ExprKind::Operation { args, .. } => [args.first(), args.get(1)],
                _ => [None, None],
            },
            Constraint::Operand(id) => [Some(self[id].expr), self[id].parent],
            Constraint::Bounds(id) => [Some(self[id].expr), None],
            Constraint::Result(method) => [self.bodies[&Some(method)].1, None],
            Constraint::Override(_) | Constraint::Meeting(_) => [None, None],
        };
        let sites = exprs.into_iter().flatten().filter_map(|expr| self.site_behind(expr));
        sites.map(|site| Constraint::Site(site.id))
    }

    /// The site that gives an expression its type, if one does.
    fn site_behind(&self, expr: &'a Expr<'a>) -> Option<&'a Expr<'a>> {
        use ExprKind::*;
        matches!(
            expr.kind,
            Field { .. } | Call { .. } | StaticCall { .. } | Operation { .. } | Lambda { .. }
        )
        .then_some(expr)
    }

    /// The name of the variable at a position, in the scope of an expression.
    pub fn variable(&self, program: &Program<'a>, expr: &Expr, index: u32) -> Option<Ident> {
        let (mut names, mut place) = (Vec::new(), &self[expr.id]);
        while let Some(parent) = place.parent {
            match parent.kind {
                ExprKind::Let { local, body, .. } if body.id == place.expr.id => {
                    names.push(local.name)
                }
                ExprKind::Lambda { params, .. } => {
                    names.extend(params.iter().rev().map(|p| p.name))
                }
                _ => {}
            }
            place = &self[parent.id];
        }
        let params = place.method.map_or(&[][..], |method| program[method].params);
        params.iter().copied().chain(names.into_iter().rev()).nth(index as usize)
    }

    /// Callees before callers, and within a body in the order of evaluation.
    pub fn order(&self, constraint: Constraint) -> impl Ord + use<> {
        let within =
            |expr: ExprId, step: usize| (self.bodies[&self[expr].method].0, expr.index() + 1, step);
        match constraint {
            Constraint::Override(method) => (self.bodies[&Some(method)].0, 0, 0),
            Constraint::Meeting(_) => (usize::MAX, 0, 0),
            Constraint::Site(expr) => within(expr, 0),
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
