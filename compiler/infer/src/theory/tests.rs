//! The theory, with no search and no preferences.

use std::collections::BTreeSet;

use bumpalo::Bump;
use fgj_source::{Budget, Sources};
use fgj_types::{ClassId, ExprId, Ty};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Alternative, ScopeId, Theory, Var, as_var};
use crate::clock::Clock;
use crate::environment::{Environment, Progress};
use crate::problem::Terms;
use crate::reason::{Conflict, Constraint, Premise, Reason, Step};

const ZOO: &str = "
    class Animal { } class Cat extends Animal { } class Dog extends Animal { } class Stone { }
    interface Flier { } interface Swimmer { }
    class Duck implements Flier, Swimmer { } class Goose implements Flier, Swimmer { }
    class Box<X> { X item; get() { return this.item; } }
    class Cage extends Box<Cat> { open() { return this.get(); } }";

const TREE: [&str; 5] = ["Object", "Animal", "Cat", "Dog", "Stone"];
const VARIABLES: usize = 3;
const SCOPE: ScopeId = ScopeId::from_raw_unchecked(0);

/// The theory has one empty scope.
fn with_theory<T>(test: impl FnOnce(&mut Theory) -> T) -> T {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    sources.add("zoo.fgj", ZOO);
    let resolved = fgj_resolve::resolve(&arena, &mut sources, fgj_resolve::Options::default());
    assert!(resolved.diagnostics.is_empty());
    let env = Environment::new(&resolved.program, false);
    let mut theory = Theory::new(&env, Progress::new(&env), Clock::new(Budget::default()), None);
    theory.scopes.begin_stage();
    theory.scopes.add(ClassId::OBJECT, &[], resolved.program.types.object());
    test(&mut theory)
}

fn premise(number: usize) -> Reason {
    Constraint::Operand(ExprId::from_usize(number)).into()
}

impl<'a> Theory<'_, 'a> {
    fn class(&self, name: &str) -> ClassId {
        self.program.class_named[&self.program.names.get(name).expect("it is in the zoo")]
    }

    fn plain(&self, name: &str) -> Ty<'a> {
        self.program[self.class(name)].self_type
    }

    fn boxed(&self, item: Ty<'a>) -> Ty<'a> {
        self.program.types.class(self.class("Box"), &[item])
    }

    fn require(&mut self, sub: Ty<'a>, sup: Ty<'a>, number: usize) -> Step {
        self.subtype(SCOPE, sub, sup, premise(number))?;
        self.propagate()
    }

    /// `floor .. upper bound`, or the value.
    fn range(&self, ty: Ty<'a>) -> String {
        let Some(var) = self.store.unbound(ty) else { return self.show(self.home(ty), ty) };
        let floor = self.store[var].floor.map(|floor| floor.value);
        let floor =
            floor.iter().flat_map(|floor| floor.classes()).map(|c| self.program.class_name(c));
        format!(
            "{} .. {}",
            floor.collect::<Vec<_>>().join(", "),
            self.show(self.home(ty), self.upper(var))
        )
    }

    fn home(&self, ty: Ty) -> ScopeId {
        as_var(ty).map_or(SCOPE, |var| self.store[var].scope)
    }

    fn blamed(&mut self, step: Step) -> Vec<Reason> {
        let Conflict(why) = step.expect_err("it is a conflict");
        let leaves: BTreeSet<_> = self.reasons.leaves(&[why], 0).into_iter().collect();
        leaves.into_iter().collect()
    }

    /// Poses some methods as one problem, and gives their results.
    fn pose_methods<const N: usize>(&mut self, names: [&str; N]) -> [Ty<'a>; N] {
        let program = self.program;
        let method = |name| program.methods.indices().find(|&m| program.method_name(m) == name);
        let methods = names.map(|name| method(name).expect("it is in the zoo"));
        let problem =
            methods.map(|method| (0, self.env.families.unit(method).expect("it is ours")));
        self.pose(&problem, &Terms::new(false)).expect("it is well typed");
        methods.map(|method| self.scopes[self.open_scope(method).expect("it is open")].result)
    }
}

#[test]
fn upper_bounds_flow_down_and_floors_flow_up() {
    with_theory(|t| {
        let [a, b] = [(); 2].map(|()| t.fresh(SCOPE));
        let constraints = [(a, b), (t.plain("Cat"), a), (b, t.plain("Animal"))];
        constraints.into_iter().for_each(|(sub, sup)| t.require(sub, sup, 0).unwrap());
        assert_eq!([a, b].map(|ty| t.range(ty)), ["Cat .. Animal", "Cat .. Animal"]);
        t.require(t.plain("Dog"), b, 0).unwrap();
        assert_eq!([a, b].map(|ty| t.range(ty)), ["Cat .. Animal", "Animal .. Animal"]);
    });
}

#[test]
fn interfaces_give_several_floors_and_several_upper_bounds() {
    with_theory(|t| {
        let a = t.fresh(SCOPE);
        let below = ["Goose", "Duck"].map(|name| (t.plain(name), a));
        let above = ["Swimmer", "Flier"].map(|name| (a, t.plain(name)));
        below.into_iter().chain(above).for_each(|(sub, sup)| t.require(sub, sup, 0).unwrap());
        assert_eq!(t.range(a), "Flier, Swimmer .. Flier & Swimmer");
        assert!(t.class_values_above(as_var(a).unwrap(), &mut Reason::Given).is_empty());
    });
}

#[test]
fn two_upper_bounds_agree_on_their_type_arguments() {
    with_theory(|t| {
        let [a, item] = [(); 2].map(|()| t.fresh(SCOPE));
        t.require(a, t.boxed(item), 0).unwrap();
        t.require(a, t.plain("Cage"), 1).unwrap();
        assert_eq!([a, item].map(|ty| t.range(ty)), [" .. Cage", "Cat"]);
    });
}

#[test]
fn a_conflict_names_its_constraints_and_no_other() {
    with_theory(|t| {
        let [a, b, other] = [(); 3].map(|()| t.fresh(SCOPE));
        t.require(t.plain("Cat"), a, 0).unwrap();
        t.require(other, b, 1).unwrap();
        t.require(a, b, 2).unwrap();
        let step = t.require(b, t.plain("Dog"), 3);
        assert_eq!(t.blamed(step), [0, 2, 3].map(premise));
    });
}

#[test]
fn a_variable_may_occur_in_its_bound_but_not_in_its_value() {
    with_theory(|t| {
        let a = t.fresh(SCOPE);
        t.require(a, t.boxed(a), 0).unwrap();
        assert!(t.assume(Alternative::Equal(a, t.boxed(a)), Reason::Given).is_err());
    });
}

#[test]
fn an_image_follows_its_source_through_the_class_arguments() {
    with_theory(|t| {
        let [get, open] = t.pose_methods(["Box.get", "Cage.open"]);
        assert_eq!([get, open].map(|ty| t.range(ty)), ["X", "Cat"]);
    });
}

#[test]
fn no_variable_holds_its_own_image() {
    with_theory(|t| {
        let source = t.fresh(SCOPE);
        let occasion = super::Occasion::Override(SCOPE, SCOPE);
        let instance = t.instantiate(occasion, SCOPE, SCOPE, Default::default(), premise(0));
        let image = t.image(instance, source).value;
        let step = t.assume(Alternative::Equal(source, t.boxed(image)), premise(1));
        assert_eq!(t.blamed(step), [0, 1].map(premise));
    });
}

/// A variable or a class of the tree on each side.
fn constraints() -> impl Strategy<Value = Vec<(usize, usize)>> {
    vec((0..VARIABLES + TREE.len(), 0..VARIABLES + TREE.len()), 0..7)
}

fn terms<'a>(theory: &mut Theory<'_, 'a>) -> Vec<Ty<'a>> {
    let variables = [(); VARIABLES].map(|()| theory.fresh(SCOPE));
    variables.into_iter().chain(TREE.map(|name| theory.plain(name))).collect()
}

/// Whether some classes for the variables meet all the constraints.
fn is_satisfiable(theory: &Theory, constraints: &[(usize, usize)]) -> bool {
    (0..TREE.len().pow(VARIABLES as u32)).any(|number| {
        let class = |term: usize| match term.checked_sub(VARIABLES) {
            Some(class) => theory.class(TREE[class]),
            None => theory.class(TREE[number / TREE.len().pow(term as u32) % TREE.len()]),
        };
        constraints.iter().all(|&(sub, sup)| theory.program.is_subclass(class(sub), class(sup)))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    /// Without type arguments propagation is complete, and a conflict's own premises conflict.
    #[test]
    fn there_is_a_conflict_exactly_if_there_is_no_solution(constraints in constraints()) {
        with_theory(|t| {
            let terms = terms(t);
            let mut numbered = constraints.iter().enumerate();
            let step = numbered.try_for_each(|(n, &(sub, sup))| t.require(terms[sub], terms[sup], n));
            prop_assert_eq!(step.is_ok(), is_satisfiable(t, &constraints));
            if step.is_err() {
                let blamed = t.blamed(step).into_iter().map(|reason| match reason {
                    Reason::Premise(Premise::Constraint(Constraint::Operand(n))) => constraints[n.index()],
                    other => panic!("{other:?} was never given"),
                });
                let blamed: Vec<_> = blamed.collect();
                prop_assert!(!is_satisfiable(t, &blamed));
            }
            Ok(())
        })?;
    }

    #[test]
    fn restoring_takes_back_all_that_followed(kept in constraints(), undone in constraints(), merged in (0..VARIABLES, 0..VARIABLES)) {
        with_theory(|t| {
            let terms = terms(t);
            if kept.iter().try_for_each(|&(sub, sup)| t.require(terms[sub], terms[sup], 0)).is_err() {
                return Ok(());
            }
            let state = |t: &Theory<'_, '_>| {
                let edges = |var| t.store.below(var).chain(t.store.above(var)).count();
                let variables = (0..VARIABLES).map(Var::from_usize);
                (variables.map(|var| (t.range(t.store.ty(var)), edges(var))).collect::<Vec<_>>(), t.reasons.len())
            };
            let (before, checkpoint) = (state(t), t.checkpoint());
            _ = t.assume(Alternative::Equal(terms[merged.0], terms[merged.1]), premise(1))
                .and_then(|()| undone.iter().try_for_each(|&(sub, sup)| t.require(terms[sub], terms[sup], 2)));
            t.restore(checkpoint);
            prop_assert_eq!(state(t), before);
            Ok(())
        })?;
    }
}
