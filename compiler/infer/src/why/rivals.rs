//! "Why `Dog` and not `Cat`?"
//!
//! A parameter gets its class from a member that is used on it. If other classes have a member of
//! that name, they are its *rivals*. The method and its callers are solved again with the site
//! pinned to each rival, and the conflict has the call that decided against it.

use fgj_source::{Label, Sources};
use fgj_types::{Expr, ExprId, ExprKind, MethodId, Ty};

use crate::budgets::{CORE_PATIENCE, RIVALS, WITNESSES};
use crate::environment::{Member, Selector, Tier, UnitId};
use crate::problem::{Stop, Terms};
use crate::reason::Constraint;
use crate::report::{self, Core, Places, Scene};
use crate::schedule::Clusters;
use crate::solver::Solver;

pub(super) struct Rivals<'r, 'p, 'a> {
    solver: &'r mut Solver<'p, 'a>,
    /// The method's cluster, and those of its callers.
    problem: Vec<(u32, UnitId)>,
    terms: Terms,
    places: Places<'p, 'a>,
}

/// A site that several classes could answer.
pub(super) struct Contest {
    pub site: ExprId,
    pub labels: Vec<Label>,
    /// The end of a sentence, such as ", and not a `Cat`, because of `Owner.walk`".
    pub verdict: Option<String>,
}

impl<'r, 'p, 'a> Rivals<'r, 'p, 'a> {
    pub fn new(
        solver: &'r mut Solver<'p, 'a>,
        clusters: &Clusters,
        unit: UnitId,
        terms: &Terms,
        sources: Option<&'p Sources>,
    ) -> Self {
        let (mut units, mut next) = (clusters[unit].members.to_vec(), 0);
        let most = units.len() + WITNESSES;
        while let Some(&used) = units.get(next).filter(|_| units.len() < most) {
            for &user in clusters.users(used).iter().take(WITNESSES) {
                if clusters.is_solved(user) && !units.contains(&user) {
                    units.push(user);
                }
            }
            next += 1;
        }
        let problem = clusters.problem(units.into_iter()).to_vec();
        let places = Places::new(solver.theory.env, &problem, sources);
        Self {
            solver,
            problem,
            places,
            terms: Terms { patience: Some(CORE_PATIENCE), ..terms.clone() },
        }
    }

    /// The candidates in sight of a field access or call, but for the one that it means.
    fn rivals(scene: Scene<'_, '_, 'a>, site: &Expr<'a>) -> Option<Vec<Member>> {
        let (env, program) = (scene.env, scene.env.program);
        let object = site.operands().next().filter(|&first| scene.places.is_receiver(first))?;
        let class = program[scene.places[site.id].method?].class;
        let all =
            env.nearest_first(class, Selector::of(site)?, Tier::Imported).map(|(_, member)| member);
        Some(
            all.filter(|member| scene.cannot_be(object, member.class(program)))
                .take(RIVALS)
                .collect(),
        )
    }

    /// Whether a site may have another meaning. Only a member can be pinned to see.
    pub fn is_contested(&mut self, scene: Scene<'_, '_, 'a>, site: ExprId) -> bool {
        let rivals = Self::rivals(scene, scene.places[site].expr);
        rivals.is_none_or(|rivals| {
            rivals.into_iter().any(|rival| self.against(site, rival).is_none())
        })
    }

    /// For the first of some constraints that uses a shared name on the parameter at a position.
    /// `possible` has the types that the parameter has in other typings.
    pub fn of(
        &mut self,
        scene: Scene<'_, '_, 'a>,
        position: usize,
        constraints: &[Constraint],
        possible: &[Ty<'a>],
    ) -> Option<Contest> {
        let program = scene.env.program;
        let (site, object, rivals) = constraints.iter().find_map(|&constraint| {
            let Constraint::Site(id) = constraint else { return None };
            let (site, method) = (scene.places[id].expr, scene.places[id].method?);
            let object =
                site.operands().next().filter(|_| position < program[method].params.len())?;
            let is_own = matches!(object.kind, ExprKind::Var(index) if index as usize == position);
            let rivals = Self::rivals(scene, site).filter(|rivals| is_own && !rivals.is_empty())?;
            Some((site, object, rivals))
        })?;
        let chosen =
            Selector::of(site)?.find(program, scene.class_of(scene.found(object)?, site)?)?;
        let names: Vec<_> = rivals.iter().map(|&rival| report::member(program, rival)).collect();
        let (own, names) = (report::member(program, chosen), report::list(&names, "or"));
        let message = format!("this is {own}, and not {names}");
        let mut contest = Contest {
            site: site.id,
            labels: vec![Label { span: report::name_span(site), message }],
            verdict: None,
        };
        for rival in rivals {
            let class = rival.class(program);
            let is_possible = possible.iter().any(|&ty| program.args_at(ty, class).is_some());
            let Some((mut label, method)) =
                (!is_possible).then(|| self.against(site.id, rival)).flatten()
            else {
                continue;
            };
            let rival = report::indefinite(program.class_name(class));
            let place =
                method.map_or("the main expression".to_owned(), |m| report::method(program, m));
            contest
                .verdict
                .get_or_insert_with(|| format!(", and not {rival}, because of a use in {place}"));
            if contest.labels.iter().all(|other| other.span != label.span) {
                label.message = format!("this decides it: {}", label.message);
                contest.labels.push(label);
            }
        }
        Some(contest)
    }

    /// The last place that rules a rival out, which is a caller's if there is one, and its method.
    fn against(&mut self, site: ExprId, rival: Member) -> Option<(Label, Option<MethodId>)> {
        let Self { solver, problem, terms, places } = self;
        let pinned = Terms { pinned: Some((site, rival)), ..terms.clone() };
        let Err(Stop::Conflict(premises)) = solver.satisfy(problem, &pinned) else { return None };
        let core = Core::minimise(solver, problem, &pinned, places, premises);
        let mut seen = solver.observe(problem, terms);
        seen.is_whole = true;
        let scene = Scene { env: solver.theory.env, places, seen: &seen };
        let links = scene.telling(&core.constraints, &[Constraint::Site(site)]);
        let decisive = links.iter().max_by_key(|&&link| scene.is_end(link))?;
        Some((scene.label(*decisive), places.method_of(*decisive)))
    }
}
