//! The generator and its shrinking, as proptest wants them.

use fgj_driver::{Bump, Compilation};
use fgj_roundtrip::Multigraph;
use fgj_source::Sources;
use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::model::Kind;
use super::{Generator, Program, Size, Style, generate, shrink};

pub fn compile<'a>(arena: &'a Bump, text: &str) -> Compilation<'a> {
    let mut sources = Sources::default();
    sources.add("generated.fgj", text);
    Compilation::new(arena, sources, Default::default())
}

/// A kind of program. Shrinking stays within the kind.
#[derive(Clone, Copy, Debug)]
pub enum Programs {
    WellTyped(Size),
    /// Programs with up to two random changes. Only their stripped text makes sense.
    Mutated(Size),
    /// Programs with one random change, and all their annotations.
    Misannotated(Size),
    /// Programs with two methods, of which the second does nothing but call the first. It lacks
    /// type arguments, and there may be none that fit.
    Forwarding(Size),
}

impl Programs {
    pub fn with_seed(self, seed: u64) -> Program {
        match self {
            Self::WellTyped(size) => generate(seed, size),
            Self::Mutated(size) | Self::Misannotated(size) => {
                let program = generate(seed, size);
                let mut generator =
                    Generator { rng: fastrand::Rng::with_seed(!seed), size, program };
                match self {
                    Self::Mutated(_) => {
                        (0..generator.rng.usize(..=2)).for_each(|_| generator.mutate())
                    }
                    _ => generator.mutate_annotated(),
                }
                generator.program
            }
            Self::Forwarding(size) => {
                let mut generator = Generator::with_classes(seed, size);
                generator.add_forwarding_pair();
                generator.program
            }
        }
    }

    /// The style with all the annotations that mean something.
    pub fn fullest_style(self) -> Style {
        if let Self::Mutated(_) = self { Style::Stripped } else { Style::Annotated }
    }

    pub fn contains(self, program: &Program) -> bool {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(self.fullest_style()));
        let table = compilation.program();
        let is_declared_well = || compilation.resolution().value.is_some();
        match self {
            Self::WellTyped(_) => compilation.verify(false).value.is_some_and(|derivation| {
                let methods: Vec<_> = table.methods.indices().collect();
                Multigraph::new(table, &derivation).polymorphic_cycle(table, &methods).is_none()
            }),
            Self::Mutated(_) => is_declared_well(),
            Self::Misannotated(_) => true,
            Self::Forwarding(_) => {
                let methods: Vec<_> = program.methods().map(|(_, method)| method).collect();
                let is_pair = matches!(methods[..], [m, n] if m.body == m.signature.endless_body('m')
                    && n.body.kind == Kind::Call('m', Vec::new())
                    && n.body.operands == n.signature.endless_body('n').operands);
                is_pair && is_declared_well()
            }
        }
    }
}

impl Strategy for Programs {
    type Tree = Shrinker;
    type Value = Program;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let failing = self.with_seed(any::<u64>().new_tree(runner)?.current());
        Ok(Shrinker { kind: *self, failing, trial: None, untried: Box::new(std::iter::empty()) })
    }
}

pub struct Shrinker {
    kind: Programs,
    /// The smallest program known to fail.
    failing: Program,
    trial: Option<Program>,
    untried: Box<dyn Iterator<Item = Program>>,
}

impl ValueTree for Shrinker {
    type Value = Program;

    fn current(&self) -> Program {
        self.trial.as_ref().unwrap_or(&self.failing).clone()
    }

    /// The current program fails.
    fn simplify(&mut self) -> bool {
        self.failing = self.current();
        self.untried = shrink::smaller(&self.failing);
        self.complicate()
    }

    /// The current program passes.
    fn complicate(&mut self) -> bool {
        self.trial = self.untried.find(|program| self.kind.contains(program));
        self.trial.is_some()
    }
}
