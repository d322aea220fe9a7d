//! `fgj explain`: a run of the algorithm, written out in the paper's notation.

use std::fmt::{self, Display, Formatter};

use fgj_source::{Budget, Diagnostic, Sources, Span};
use fgj_types::{MethodId, Param, Program, Scope, Signature, Ty, TyKind, TypeParam};

use crate::constraint::{Alternative, Constraint, Delayed, OrConstraint, Problem, SourceKind};
use crate::failure;
use crate::order::Order;
use crate::repairs::MAX_FRESH_VARS;
use crate::search::{Attempt, Search};
use crate::set::Set;
use crate::solution::Solution;
use crate::unify::{Derivation, Event};

/// A type is cut short after this many names, and long source text to this many bytes.
const SHOWN: usize = 60;
/// A derivation is cut short after this many rules.
const RULES_SHOWN: usize = 2000;

pub struct Explanation {
    pub text: String,
    /// Why the text ends without a solution.
    pub failure: Option<Diagnostic>,
}

/// Explains every group, or only that of `method`. Then only the groups that it depends on are
/// solved, so its solution is the first, which a caller might not accept. After a failure, only the
/// group at which the search ended is shown.
pub fn explain(
    program: &Program,
    sources: &Sources,
    method: Option<MethodId>,
    budget: Budget,
) -> Explanation {
    let order =
        method.map_or_else(|| Order::of_program(program), |goal| Order::up_to(program, goal));
    let order = match order {
        Ok(order) => order,
        Err(limit) => return Explanation { text: String::new(), failure: Some(limit) },
    };
    let mut search = Search::new(program, &order, budget);
    let failure = search.complete().err();
    let attempts = match &search.furthest_failure {
        Some(failed) if search.attempts.is_empty() => std::slice::from_ref(failed),
        _ if method.is_some() || failure.is_some() => {
            &search.attempts[search.attempts.len().saturating_sub(1)..]
        }
        _ => &search.attempts,
    };
    let mut text = "Groups, in the order of inference\n".to_owned();
    for (group, number) in order.groups.iter().zip(1..) {
        text += &format!("  {number}. {}\n", group.name(program));
    }
    for attempt in attempts {
        let group = &order.groups[attempt.position];
        if failure.is_none() && budget.check(|| group.name(program)).is_err() {
            return Explanation { text, failure: Some(failure::timeout(program, group)) };
        }
        let writer = Writer::new(&attempt.unify.problem, sources);
        let account = fmt::from_fn(|f| writer.attempt(f, attempt, search.attempts.is_empty()));
        text +=
            &format!("\n== Group {}: {} ==\n{account}", attempt.position + 1, group.name(program));
    }
    Explanation { text, failure }
}

struct Writer<'w, 'a> {
    program: &'w Program<'a>,
    problem: &'w Problem<'w, 'a>,
    sources: &'w Sources,
    /// `Δ`, followed by a name for each variable.
    scope: Scope<'a>,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(problem: &'w Problem<'w, 'a>, sources: &'w Sources) -> Self {
        let (program, scope) = (problem.delta.program, problem.delta.scope);
        let arena = program.types.arena();
        let numbered = (1..).flat_map(|n| ('a'..='z').map(move |letter| format!("{letter}{n}")));
        let names = ('a'..='z').map(String::from).chain(numbered).filter(|name| {
            let is_class =
                program.names.get(name).is_some_and(|s| program.class_named.contains_key(&s));
            !is_class && scope.class.iter().chain(scope.method).all(|generic| generic.name != name)
        });
        let bound = program.types.object();
        let vars = names.map(|name| TypeParam { name: arena.alloc_str(&name), bound, span: None });
        let count = problem.var_count + MAX_FRESH_VARS;
        let all: Vec<_> = scope.method.iter().copied().chain(vars.take(count as usize)).collect();
        Self {
            program,
            problem,
            sources,
            scope: Scope { method: arena.alloc_slice_copy(&all), ..scope },
        }
    }

    fn attempt(
        &self,
        f: &mut Formatter,
        attempt: &Attempt<'_, 'a>,
        has_failed: bool,
    ) -> fmt::Result {
        self.assumptions(f)?;
        writeln!(f, "\nConstraints (⋖ is a subtype of, ≐ equals)")?;
        self.problem.constraints.iter().try_for_each(|or| self.or_constraint(f, or))?;
        match &attempt.solution {
            Some((set, solution)) => {
                writeln!(f, "\nUnify")?;
                self.derivation(f, &attempt.unify.current)?;
                self.solution(f, set, solution)
            }
            None if !has_failed => writeln!(f, "\nUnify did not finish."),
            None if attempt.unify.longest_failure.events.is_empty() => {
                writeln!(f, "\nUnify has no solution.")
            }
            None => {
                writeln!(f, "\nUnify has no solution. This branch gets furthest:")?;
                self.derivation(f, &attempt.unify.longest_failure)
            }
        }
    }

    fn assumptions(&self, f: &mut Formatter) -> fmt::Result {
        if !self.problem.assumptions.is_empty() {
            writeln!(f, "\nAssumptions (small letters are type variables)")?;
        }
        self.problem.assumptions.iter().try_for_each(|assumption| {
            let method = &self.program[assumption.method];
            let generics = self.scope.method[assumption.generics.clone()].iter();
            let generics = join(generics.map(|g| format!("{} ◁ {}", g.name, self.ty(g.bound))));
            writeln!(
                f,
                "  {}.{} : {}({}) -> {}",
                self.ty(self.program[method.class].self_type),
                &self.program.names[method.name.symbol],
                if generics.is_empty() { generics } else { format!("<{generics}> ") },
                join(assumption.params.iter().map(|&param| self.ty(param))),
                self.ty(assumption.result),
            )
        })
    }

    fn or_constraint(&self, f: &mut Formatter, or: &OrConstraint<'a>) -> fmt::Result {
        if matches!(&or.alternatives[..], [only] if only.constraints.is_empty()) {
            return Ok(());
        }
        let text = self.excerpt(or.source.span);
        let what = match or.source.kind {
            SourceKind::Declaration => format!("the signature of {text}"),
            SourceKind::Override(method) => {
                format!("{text} overrides {}", self.program.method_name(method))
            }
            SourceKind::Return => format!("return {text}"),
            SourceKind::Expr(_) => text,
        };
        writeln!(f, "  {}: {what}", self.sources.location(or.source.span))?;
        if or.alternatives.is_empty() {
            writeln!(f, "      an or-constraint with no alternative")?;
        }
        or.alternatives.iter().enumerate().try_for_each(|(position, alternative)| {
            let lead = if position == 0 { "  " } else { "or" };
            let class = alternative
                .declared_in
                .map(|class| format!("in {}: ", self.program.class_name(class)));
            writeln!(f, "   {lead} {}{}", class.unwrap_or_default(), self.alternative(alternative))
        })
    }

    fn derivation(&self, f: &mut Formatter, derivation: &Derivation<'a>) -> fmt::Result {
        for (or, &taken) in self.problem.constraints.iter().zip(&derivation.selection) {
            if let Some(class) =
                or.alternatives[taken].declared_in.filter(|_| or.alternatives.len() > 1)
            {
                let (text, class) = (self.excerpt(or.source.span), self.program.class_name(class));
                writeln!(f, "  For {text}, take the alternative in {class}.")?;
            }
        }
        let mut last_step = 0;
        for (step, event) in derivation.events.iter().take(RULES_SHOWN) {
            if last_step == 3 && *step < 3 {
                writeln!(f, "  Step 4: the set has changed, so back to step 1")?;
            }
            if std::mem::replace(&mut last_step, *step) != *step {
                writeln!(f, "  Step {step}")?;
            }
            self.event(f, event)?;
        }
        match derivation.events.len().saturating_sub(RULES_SHOWN) {
            0 => Ok(()),
            more => writeln!(f, "    … and {more} more"),
        }
    }

    fn event(&self, f: &mut Formatter, event: &Event<'a>) -> fmt::Result {
        let mut line = |rule: &str, text: String| writeln!(f, "    {rule:<10} {text}");
        match event {
            Event::Rule(step) => {
                let premises = self.all(step.kept.iter().chain(&step.removed));
                let premises = step.resumed.map_or(premises, |delayed| self.delayed(delayed));
                let added = if step.added.is_empty() {
                    "nothing".to_owned()
                } else {
                    self.all(&step.added)
                };
                line(&format!("({})", step.rule), format!("{premises}  ⟹  {added}"))
            }
            Event::Subst(equation) => line("(subst)", self.all([equation])),
            Event::Chose(choice, taken) => {
                let alternatives: Vec<_> =
                    choice.alternatives.iter().map(|alt| self.all(alt)).collect();
                line(
                    choice.rule,
                    format!("{}  ⟹  {}", self.all(&choice.premises), alternatives.join("  or  ")),
                )?;
                match taken {
                    0 if alternatives.len() == 1 => Ok(()),
                    0 => line("", format!("take {}", alternatives[0])),
                    _ => line(
                        "",
                        format!(
                            "take {}, as what is before it led to no completion",
                            alternatives[*taken]
                        ),
                    ),
                }
            }
            Event::Failed(clash) => {
                line("fails", format!("{}: {}", self.all(&clash.constraints), clash.reason))
            }
        }
    }

    fn solution(&self, f: &mut Formatter, set: &Set<'a>, solution: &Solution<'a>) -> fmt::Result {
        let mut solved = set.solved.clone();
        solved.sort_by_key(|(var, _)| if let TyKind::Var(index) = var.kind() { index } else { 0 });
        let equations: Vec<_> =
            solved.into_iter().map(|(var, ty)| Constraint::Eq(var, ty)).collect();
        let bounds = solution
            .generalized
            .iter()
            .filter_map(|&a| Some(Constraint::Sub(a, set.upper_bound(a)?)));
        let solved_form = self.all(&[equations, bounds.collect()].concat());
        writeln!(
            f,
            "  Solved form\n    {}",
            if solved_form.is_empty() { "nothing" } else { &solved_form }
        )?;
        solution.signatures.iter().enumerate().try_for_each(|(position, &(method, signature))| {
            if position == 0 {
                writeln!(f, "  Step 6")?;
                self.generalized(f, solution, signature)?;
            }
            let signature = self.program.show_signature(self.program[method].class, signature);
            writeln!(f, "    {}: {signature:.SHOWN$}", self.program.method_name(method))
        })
    }

    fn generalized(
        &self,
        f: &mut Formatter,
        solution: &Solution<'a>,
        signature: Signature<'a>,
    ) -> fmt::Result {
        let new = &signature.generics[signature.generics.len() - solution.generalized.len()..];
        solution.generalized.iter().zip(new).try_for_each(|(&var, generic)| {
            writeln!(f, "    {} becomes the type parameter {}", self.ty(var), generic.name)
        })
    }

    fn alternative(&self, alternative: &Alternative<'a>) -> String {
        let delayed = alternative.delayed.iter().map(|&delayed| self.delayed(delayed));
        join([self.all(&alternative.constraints)].into_iter().chain(delayed))
    }

    fn delayed(&self, Delayed { result, subst, of }: Delayed<'a>) -> String {
        let params = self.scope.class.iter().chain(self.scope.method);
        let pairs = subst.class.iter().chain(subst.method).zip(params);
        let pairs = join(pairs.map(|(&arg, param)| format!("{}/{}", self.ty(arg), param.name)));
        format!("{} ≐ [{pairs}]{}", self.ty(result), self.ty(of))
    }

    fn all<'c>(&self, constraints: impl IntoIterator<Item = &'c Constraint<'a>>) -> String
    where
        'a: 'c,
    {
        join(constraints.into_iter().map(|&constraint| match constraint {
            Constraint::Sub(left, right) => format!("{} ⋖ {}", self.ty(left), self.ty(right)),
            Constraint::Eq(left, right) => format!("{} ≐ {}", self.ty(left), self.ty(right)),
        }))
    }

    fn ty(&self, ty: Ty<'a>) -> String {
        let (types, first_var) =
            (&self.program.types, self.problem.delta.scope.method.len() as u32);
        let named = types.replace(ty, |part| match part.kind() {
            TyKind::Var(index) => Some(types.param(Param::Method(first_var + index))),
            _ => (!part.has_vars()).then_some(part),
        });
        format!("{:.SHOWN$}", self.program.show(named, self.scope))
    }

    /// The source text on one line, with the middle of a long one left out.
    fn excerpt(&self, span: Span) -> String {
        let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let text = self.sources.text(span);
        if text.len() <= 2 * SHOWN {
            return one_line(text);
        }
        let (start, end) =
            (text.floor_char_boundary(SHOWN / 2), text.ceil_char_boundary(text.len() - SHOWN / 2));
        format!("{} … {}", one_line(&text[..start]), one_line(&text[end..]))
    }
}

fn join(items: impl Iterator<Item = impl Display>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
