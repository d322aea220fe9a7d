//! Telling what the solver does, in the names of the program.
//!
//! A variable that is the type of a parameter `x` shows as `m.x`, and a result as `m()`. An image
//! has the name of its source, a `'` and its number, and any other variable is `?` and its number.

use fgj_types::{Param, Ty, TyKind};

use super::Theory;
use super::alternative::Alternative;
use super::scope::ScopeId;
use super::site::SiteId;
use super::store::Var;
use crate::environment::{Member, Unit, UnitId};
use crate::problem::Problem;
use crate::reason::{Constraint, Premise};

/// Is given each line.
pub(crate) type Trace<'t> = &'t dyn Fn(&str);

/// Type arguments deeper than this are left out.
const DEPTH: u32 = 5;

impl<'a> Theory<'_, 'a> {
    /// Tells of a conclusion.
    #[inline]
    pub(super) fn log(&self, line: impl FnOnce(&Self) -> String) {
        self.tell(|theory| format!("    {}", line(theory)));
    }

    #[inline]
    pub fn tell(&self, line: impl FnOnce(&Self) -> String) {
        if let Some(trace) = self.trace {
            trace(&line(self));
        }
    }

    pub fn show_problem(&self, problem: &Problem) -> String {
        problem.iter().map(|&(_, unit)| self.show_unit(unit)).collect::<Vec<_>>().join(", ")
    }

    fn show_unit(&self, unit: UnitId) -> String {
        let (program, families) = (self.program, &self.env.families);
        match families.units[unit] {
            Unit::Method(method) => program.method_name(method),
            Unit::Anchor(method) => format!("the signature of {}", program.method_name(method)),
            Unit::Meeting(id) => {
                format!("the meeting in {}", program.class_name(families.meetings[id].class))
            }
            Unit::Main => "the main expression".to_owned(),
        }
    }

    pub(super) fn show_var(&self, var: Var) -> String {
        let (program, ty) = (self.program, self.store.ty(var));
        let scope = &self.scopes[self.store[var].scope];
        let named = scope.method.and_then(|method| {
            let position = scope.params.iter().position(|&param| param == ty);
            let param = position
                .map(|at| format!(".{}", &program.names[program[method].params[at].symbol]));
            let part = param.or_else(|| (scope.result == ty).then(|| "()".to_owned()))?;
            Some(program.method_name(method) + &part)
        });
        named.unwrap_or_else(|| {
            let ancestry = std::iter::successors(self.store[var].origin, |&v| self.store[v].origin);
            let source =
                ancestry.last().map_or("?".to_owned(), |source| self.show_var(source) + "'");
            format!("{source}{}", var.index())
        })
    }

    pub(super) fn show(&self, scope: ScopeId, ty: Ty<'a>) -> String {
        self.show_to(scope, ty, DEPTH)
    }

    fn show_to(&self, scope: ScopeId, ty: Ty<'a>, depth: u32) -> String {
        let program = self.program;
        let list = |parts: &[Ty<'a>], separator| match depth.checked_sub(1) {
            Some(depth) => parts
                .iter()
                .map(|&p| self.show_to(scope, p, depth))
                .collect::<Vec<_>>()
                .join(separator),
            None => "..".to_owned(),
        };
        match self.store.peek(ty).kind() {
            TyKind::Class(class, []) => program.class_name(class).to_owned(),
            TyKind::Class(class, args) => {
                format!("{}<{}>", program.class_name(class), list(args, ", "))
            }
            TyKind::Intersection(conjuncts) => list(conjuncts, " & "),
            TyKind::Param(Param::Class(index)) => {
                self.scopes[scope].class_generics[index as usize].name.to_owned()
            }
            TyKind::Param(Param::Method(index)) => {
                let written = self.scopes[scope].method.and_then(|m| program[m].written.generics);
                let name = written.and_then(|generics| generics.get(index as usize));
                name.map_or(format!("#{index}"), |generic| generic.name.to_owned())
            }
            TyKind::Var(var) => self.show_var(Var::from_raw(var)),
            TyKind::Error => "_".to_owned(),
        }
    }

    fn show_site(&self, id: SiteId) -> String {
        let place = self.scopes[self.sites[id].scope].unit.map(|unit| self.show_unit(unit));
        let what = match self.sites[id].expr.kind {
            fgj_types::ExprKind::Field { name, .. } | fgj_types::ExprKind::Call { name, .. } => {
                format!("`{}`", &self.program.names[name.symbol])
            }
            fgj_types::ExprKind::Operation { operator, .. } => format!("`{}`", operator.name()),
            _ => "a lambda".to_owned(),
        };
        format!("{what} in {}", place.unwrap_or_default())
    }

    pub fn show_alternative(&self, alternative: Alternative<'a>) -> String {
        let (program, var) = (self.program, |var| self.show_var(var));
        let class = |class| program.class_name(class);
        match alternative {
            Alternative::Candidate(site, member) => {
                let of = if let Member::Functional(_) = member { "a" } else { "that of" };
                format!("{} is {of} {}", self.show_site(site), class(member.class(program)))
            }
            Alternative::Declaration(site, method) => {
                format!(
                    "{} has the result of {}",
                    self.show_site(site),
                    program.method_name(method)
                )
            }
            Alternative::Row(site, row) => {
                format!("{} takes {:?}", self.show_site(site), row.operands)
            }
            Alternative::Equal(a, b) => {
                let own = super::as_var(a).expect("it is about a variable");
                format!("{} = {}", var(own), self.show(self.store[own].scope, b))
            }
            Alternative::Head(own, head) | Alternative::Guess(own, head) => {
                format!("{} is of the class {}", var(own), class(head))
            }
            Alternative::Meet(own, _) => format!("{} is an intersection", var(own)),
            Alternative::Below(own, above) => format!("{} is below {}", var(own), class(above)),
            Alternative::NotBelow(own, above) => {
                format!("{} is no narrower than {}", var(own), class(above))
            }
            Alternative::Collapse(own) => format!("{} is merged with its subtypes", var(own)),
            Alternative::Extra(own) | Alternative::Share(own, _) => {
                format!("{} is a type parameter", var(own))
            }
            Alternative::Quiet(_, above) => format!("a cast is checkable from {}", class(above)),
            Alternative::Advance(site) => format!("{} is evident", self.show_site(site)),
            Alternative::Unfold(image) => {
                format!("{} makes a lap", var(self.instances[image].source))
            }
            Alternative::Cycles => "the cycles of calls keep to the paper's rules".to_owned(),
            Alternative::Pass => "no wish is granted".to_owned(),
        }
    }

    /// The premises that a later search can do without, and how many constraints there are.
    pub fn show_premises(&self, premises: &[Premise]) -> String {
        let name = |method| self.program.method_name(method);
        let assumptions = premises.iter().filter_map(|&premise| {
            Some(match premise {
                Premise::Constraint(Constraint::Result(method)) => {
                    format!("the body of {}", name(method))
                }
                Premise::Constraint(_) | Premise::NoneInSight => return None,
                Premise::Signature(m) | Premise::Inherited(m) => {
                    format!("the signature of {}", name(m))
                }
                Premise::Quiet(_) => "a quiet cast".to_owned(),
                Premise::Near(_) => "a near candidate".to_owned(),
                Premise::Monomorphic(method) => {
                    format!("monomorphic recursion of {}", name(method))
                }
                Premise::WithinClass(_) => "recursion within a class".to_owned(),
                Premise::NoGrowth => "no type feeding on itself".to_owned(),
                Premise::Depth => "the limit on depth".to_owned(),
                Premise::Guesses => "the limit on guesses".to_owned(),
                Premise::NoStranger => "no guess of a stranger".to_owned(),
                Premise::Nameable => "no hidden class".to_owned(),
            })
        });
        let mut parts: Vec<_> = assumptions.collect();
        let is_other = |premise: &&Premise| match premise {
            Premise::Constraint(constraint) => !matches!(constraint, Constraint::Result(_)),
            _ => false,
        };
        parts.push(format!("{} other constraints", premises.iter().filter(is_other).count()));
        parts.join(", ")
    }
}
