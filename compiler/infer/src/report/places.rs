//! Where in the program each constraint of a problem comes from.

use std::ops::Index;

use fgj_source::{Sources, Span};
use fgj_syntax::Ident;
use fgj_types::{Expr, ExprId, ExprKind, MethodId, Program};
use rustc_hash::FxHashMap;

use super::words;
use crate::environment::{Environment, Unit, UnitId};
use crate::problem::Problem;
use crate::reason::Constraint;

pub(crate) struct Place<'a> {
    pub expr: &'a Expr<'a>,
    pub parent: Option<&'a Expr<'a>>,
    /// The main expression has none.
    pub method: Option<MethodId>,
}

pub(crate) struct Places<'p, 'a> {
    sources: Option<&'p Sources>,
    units: FxHashMap<Option<MethodId>, UnitId>,
    exprs: FxHashMap<ExprId, Place<'a>>,
    /// The position of each method in the problem, and its body if that is in the problem too.
    bodies: FxHashMap<Option<MethodId>, (usize, Option<&'a Expr<'a>>)>,
}

impl<'p, 'a> Places<'p, 'a> {
    pub fn new(env: &Environment<'_, 'a>, problem: &Problem, sources: Option<&'p Sources>) -> Self {
        let mut units = FxHashMap::default();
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
            units.insert(method, unit);
            exprs.insert(body.id, Place { expr: body, parent: None, method });
            body.walk(&mut |parent| {
                let place =
                    |expr: &'a Expr<'a>| (expr.id, Place { expr, parent: Some(parent), method });
                exprs.extend(parent.operands().map(place));
            });
        }
        Self { sources, units, exprs, bodies }
    }

    pub fn len(&self) -> usize {
        self.exprs.len()
    }

    pub fn text(&self, span: Span) -> Option<&'p str> {
        self.sources?[span.file].text.get(span.range())
    }

    pub fn is_java(&self, span: Span) -> bool {
        self.sources.is_some_and(|sources| sources[span.file].name.ends_with(".java"))
    }

    /// Where to underline an expression: all of it if that is one line, and else its last name.
    pub fn brief(&self, expr: &Expr) -> Span {
        let first_line = |span: Span| match self.text(span).and_then(|t| t.find(['\n', '\r'])) {
            Some(length) => Span { end: span.start + length as u32, ..span },
            None => span,
        };
        if first_line(expr.span) == expr.span {
            expr.span
        } else {
            first_line(words::name_span(expr))
        }
    }

    /// The expression that a constraint is about. For a result, that comes after the locals.
    pub fn expr_of(&self, constraint: Constraint) -> Option<&'a Expr<'a>> {
        match constraint {
            Constraint::Site(id) | Constraint::Bounds(id) => Some(self[id].expr),
            Constraint::Operand(id) => Some(after_locals(self[id].expr)),
            Constraint::Result(method) => self.bodies[&Some(method)].1.map(after_locals),
            Constraint::Override(_) | Constraint::Meeting(_) => None,
        }
    }

    pub fn method_of(&self, constraint: Constraint) -> Option<MethodId> {
        match constraint {
            Constraint::Override(method) => Some(method),
            _ => self[self.expr_of(constraint)?.id].method,
        }
    }

    /// The unit whose body or signature a constraint is about.
    pub fn unit_of(&self, constraint: Constraint) -> Option<UnitId> {
        let is_meeting = matches!(constraint, Constraint::Meeting(_));
        self.units.get(&self.method_of(constraint)).copied().filter(|_| !is_meeting)
    }

    pub fn body_of(&self, expr: &Expr) -> &'a Expr<'a> {
        self.bodies[&self[expr.id].method].1.expect("the expression is in it")
    }

    pub fn is_receiver(&self, expr: &Expr) -> bool {
        self[expr.id]
            .parent
            .is_some_and(|p| words::is_member(p) && words::receiver(p).id == expr.id)
    }

    /// The expression, with the locals that are declared just before it.
    pub fn with_locals(&self, expr: &Expr) -> &Place<'a> {
        let mut place = &self[expr.id];
        while let Some(parent @ Expr { kind: ExprKind::Let { body, .. }, .. }) = place.parent
            && body.id == place.expr.id
        {
            place = &self[parent.id];
        }
        place
    }

    /// The constraint that takes the type of an expression.
    pub fn use_of(&self, expr: &Expr) -> Option<Constraint> {
        let Place { expr, parent, method } = *self.with_locals(expr);
        match parent {
            Some(site) if self.is_receiver(expr) => Some(Constraint::Site(site.id)),
            Some(site @ Expr { kind: ExprKind::Operation { .. }, .. }) => {
                Some(Constraint::Site(site.id))
            }
            Some(_) => Some(Constraint::Operand(expr.id)),
            None => method.map(Constraint::Result),
        }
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
            Constraint::Operand(id) => [self.expr_of(constraint), self[id].parent],
            Constraint::Bounds(id) => [Some(self[id].expr), None],
            Constraint::Result(_) => [self.expr_of(constraint), None],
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

    /// The value of the local that an expression reads, unless its type is written.
    pub fn value_of(&self, program: &Program<'a>, expr: &Expr) -> Option<&'a Expr<'a>> {
        let ExprKind::Var(index) = expr.kind else { return None };
        let name = *self.variables(program, expr).get(index as usize)?;
        let mut outer = std::iter::successors(self[expr.id].parent, |inner| self[inner.id].parent);
        outer.find_map(|outer| match outer.kind {
            ExprKind::Let { local, value, .. } if local.name.span == name.span => {
                local.written.is_none().then_some(value)
            }
            _ => None,
        })
    }

    /// The variables in the scope of an expression, by their positions.
    pub fn variables(&self, program: &Program<'a>, expr: &Expr) -> Vec<Ident> {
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
        params.iter().copied().chain(names.into_iter().rev()).collect()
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

fn after_locals<'a>(mut expr: &'a Expr<'a>) -> &'a Expr<'a> {
    while let ExprKind::Let { body, .. } = expr.kind {
        expr = body;
    }
    expr
}

impl<'a> Index<ExprId> for Places<'_, 'a> {
    type Output = Place<'a>;

    fn index(&self, expr: ExprId) -> &Place<'a> {
        &self.exprs[&expr]
    }
}
