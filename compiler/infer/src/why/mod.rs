//! Why a method has its signature.
//!
//! Every fact of the theory has a reason, which leads to constraints and to decisions. So the
//! method's cluster is solved once more, and the reasons are read off each type of the signature.
//! A constraint becomes a label, and a decision names its rule.

mod rivals;
mod sentences;

use fgj_source::{Diagnostic, Label, Severity};
use fgj_types::{ExprId, MethodId, Signature, Ty};

use self::rivals::Rivals;
use self::sentences::Subject;
use crate::budgets::OTHER_TYPINGS;
use crate::environment::{Environment, UnitId};
use crate::preferences::Rule;
use crate::problem::Terms;
use crate::reason::Constraint;
use crate::report::{self, Places, Scene};
use crate::schedule::Scheduler;
use crate::solver::Grounds;
use crate::{Options, typings};

/// A part shows so many of the places that force it.
const LABELS: usize = 6;

/// A method's signature, explained.
pub struct Why {
    /// `Pair.setfst`
    pub method: String,
    /// `<Z> (Z) -> Pair<Z, Y>`
    pub signature: String,
    /// One for each parameter, and then one for the result.
    pub parts: Vec<Part>,
    /// Some of the other maximal typings that the whole program allows.
    pub others: Vec<String>,
}

pub struct Part {
    /// There is none for the result.
    pub parameter: Option<String>,
    /// Its type, as the signature spells it.
    pub ty: String,
    pub cause: Cause,
    /// One sentence that stands by itself, with code in backquotes.
    pub sentence: String,
    /// The places that force it, or that its rule went by.
    pub labels: Vec<Label>,
    /// Further remarks, such as that some places are left out.
    pub notes: Vec<String>,
    /// Its types in the other typings.
    pub alternatives: Vec<String>,
}

impl Part {
    /// The sentence as it is written in prose, with a capital and a full stop.
    pub fn summary(&self) -> String {
        let (first, rest) = self.sentence.split_at(1);
        format!("{}{rest}.", first.to_uppercase())
    }

    /// The notes, and one on the alternatives.
    pub fn remarks(&self) -> Vec<String> {
        let alternatives: Vec<_> = self.alternatives.iter().map(|ty| format!("`{ty}`")).collect();
        let alternatives = (!alternatives.is_empty())
            .then(|| format!("in other typings it is {}", alternatives.join(", ")));
        self.notes.iter().cloned().chain(alternatives).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Written,
    /// It follows from the written signature of an overridden method.
    Inherited,
    /// The program leaves no better type.
    Forced,
    /// Nothing in the program asks for a class.
    Free,
    /// The program leaves a choice, which the preference of this name makes.
    Chosen(&'static str),
}

pub(crate) fn why<'p, 'a>(
    env: &'p Environment<'p, 'a>,
    method: MethodId,
    options: Options<'p>,
) -> Result<Why, Diagnostic> {
    let (program, class) = (env.program, env.program[method].class);
    let mut scheduler = Scheduler::run(env, None, options);
    if let Some(limit) = scheduler.diagnostics.pop_if(|last| last.severity() == Severity::Limit) {
        return Err(limit);
    }
    let signature = scheduler.completion.signatures[method];
    let mut others = Vec::new();
    let subjects =
        (0..=signature.params.len()).map(|at| Subject::new(program, method, signature, at));
    let subjects: Vec<_> = subjects.collect();
    let mut parts: Vec<_> = subjects.iter().map(|subject| subject.declared(env)).collect();
    if let Some(unit) = env.families.inferring(method) {
        if !scheduler.clusters.is_solved(unit) {
            let errors = scheduler.diagnostics.into_iter().next();
            return Err(errors.expect("only an error leaves a method without a typing"));
        }
        let listed =
            typings(program, &scheduler.completion, &[method], OTHER_TYPINGS + 1, options)?;
        others.extend(listed.iter().flat_map(|typings| &typings.signatures[1..]));
        let inferred = inferred(&mut scheduler, unit, &subjects, &others, options)?;
        parts
            .iter_mut()
            .zip(inferred)
            .for_each(|(part, inferred)| _ = part.get_or_insert(inferred));
    }
    let show =
        |&signature: &Signature<'a>| format!("{:.64}", program.show_signature(class, signature));
    Ok(Why {
        method: program.method_name(method),
        signature: show(&signature),
        parts: parts.into_iter().flatten().collect(),
        others: others.iter().map(show).collect(),
    })
}

/// A part for each subject, as if none were written.
fn inferred<'p, 'a>(
    Scheduler { solver, clusters, .. }: &mut Scheduler<'p, 'a>,
    unit: UnitId,
    subjects: &[Subject<'p, 'a>],
    others: &[Signature<'a>],
    options: Options<'p>,
) -> Result<Vec<Part>, Diagnostic> {
    let (env, cluster) = (solver.theory.env, &clusters[unit]);
    let method = env.families.inferred_by(unit).expect("it is inferred");
    let (recursion, wide_results) = (cluster.recursion, cluster.wide_results);
    let terms = Terms { recursion, wide_results, ..Terms::new(options.strict) };
    solver.theory.progress.awaiting_lambdas.clear();
    let problem = clusters.problem([unit].into_iter());
    let (grounds, seen) =
        solver.grounds(&problem, &terms, method).map_err(|stop| report::limit(solver, &stop))?;
    let scene = Scene { env, places: &Places::new(env, &problem, options.sources), seen: &seen };
    let mut rivals = Rivals::new(solver, clusters, unit, &terms, options.sources);

    let part = |(subject, grounds): (&Subject<'p, 'a>, Grounds)| {
        let Grounds { mut constraints, decisions, obstacles, casts } = grounds;
        let is_outside = |&c: &Constraint| scene.places.method_of(c) != Some(method);
        constraints.extend(obstacles.into_iter().filter(is_outside));
        constraints.sort_by_key(|c| (is_outside(c), scene.places.order(*c)));
        constraints.dedup();

        // The search also decides where all but one alternative would fail. That is no choice.
        let alternatives = subject.alternatives(others);
        let is_choice = |&(rule, site): &(Rule, Option<ExprId>)| match (rule, site) {
            (_, Some(site)) => !alternatives.is_empty() && rivals.is_contested(scene, site),
            (Rule::LeastSupertype, _) => constraints.iter().any(|&c| is_widened(scene, c)),
            (Rule::SimplestForm, _) => constraints.is_empty(),
            _ => true,
        };
        let rules = decisions.into_iter().filter(is_choice).map(|(rule, _)| rule);
        let rules = rules.chain(casts.first().map(|_| Rule::NoWarning));
        let mut part = subject.inferred(rules, &constraints, scene);
        part.alternatives = alternatives;

        let possible: Vec<Ty> = others.iter().map(|&other| subject.head_in(other)).collect();
        if let Some(contest) = rivals.of(scene, subject.position, &constraints, &possible) {
            constraints.retain(|&constraint| constraint != Constraint::Site(contest.site));
            if let Some(verdict) = contest.verdict.filter(|_| part.cause == Cause::Forced) {
                part.sentence = subject.sentence(&verdict);
            }
            part.labels = contest.labels;
        }
        part.labels.extend(casts.into_iter().map(|cast| Label {
            span: scene.places.brief(scene.places[cast].expr),
            message: "with a wider type, this cast would get a warning".to_owned(),
        }));
        add_labels(&mut part, scene, &constraints);
        part
    };
    Ok(subjects.iter().zip(grounds).map(part).collect())
}

/// Whether a constraint puts a value into a join of a higher class than its own.
fn is_widened(scene: Scene, constraint: Constraint) -> bool {
    let Some(expr) = scene.places.expr_of(constraint) else { return false };
    let class = |ty: Option<Ty>| Some(ty?.as_class()?.0);
    let classes = class(scene.found(expr)).zip(class(scene.wanted(expr)));
    scene.asked(expr).is_some_and(|ty| scene.seen.is_join(ty))
        && classes.is_some_and(|(own, join)| own != join)
}

fn add_labels(part: &mut Part, scene: Scene, constraints: &[Constraint]) {
    let mut left_out = 0;
    for label in scene.telling(constraints, &[]).into_iter().map(|link| scene.label(link)) {
        if part.labels.len() == LABELS {
            left_out += 1;
        } else if part.labels.iter().all(|other| other.span != label.span) {
            part.labels.push(label);
        }
    }
    part.notes.extend(report::more_places(left_out));
}
