//! Random well-typed programs, in FGJ or in Java, without polymorphic recursion.
//!
//! The generator has its own model of types, so a fault of the compiler can't hide in both.
//!
//! ```
//! use fgj_testsuite::generate::{Size, Style, generate};
//!
//! let text = generate(7, Size::LARGE).print(Style::Stripped);
//! assert!(text.contains("class A"));
//! ```

mod all_types;
mod bodies;
mod brute_force;
mod classes;
mod inheritance;
mod java_forms;
mod methods;
mod model;
mod mutate;
mod operations;
mod print;
mod shrink;
mod strategy;
mod table;
mod types;

use fastrand::Rng;

pub use brute_force::{Search, brute_force, is_within_reach};
pub use model::Program;
use model::{BOOL, DOUBLE, INT, STRING, Type};
pub use print::Style;
pub use strategy::{Programs, compile};

/// The most that a program has of each thing.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    classes: usize,
    methods: usize,
    /// How many method names there are. The fewer, the more homonyms and overrides.
    names: usize,
    /// Of a class or a method.
    generics: usize,
    params: usize,
    /// The nesting of expressions.
    depth: usize,
    /// The nesting of types.
    type_depth: usize,
    /// The library's types that it may use. With any, it is Java.
    natives: &'static [Type],
}

impl Size {
    /// Small enough to try every signature.
    pub const TINY: Size = Size {
        classes: 3,
        methods: 3,
        names: 3,
        generics: 1,
        params: 1,
        depth: 2,
        type_depth: 1,
        natives: &[],
    };
    /// Small enough for the paper's algorithm.
    pub const SMALL: Size = Size {
        classes: 4,
        methods: 4,
        names: 5,
        generics: 2,
        params: 2,
        depth: 2,
        type_depth: 2,
        natives: &[],
    };
    pub const LARGE: Size = Size {
        classes: 7,
        methods: 12,
        names: 6,
        generics: 2,
        params: 3,
        depth: 3,
        type_depth: 2,
        natives: &[],
    };
    pub const TINY_JAVA: Size = Size { natives: &[INT, BOOL], ..Size::TINY };
    pub const SMALL_JAVA: Size = Size { natives: &[INT, BOOL, STRING], ..Size::SMALL };
    pub const LARGE_JAVA: Size = Size { natives: &[INT, BOOL, STRING, DOUBLE], ..Size::LARGE };

    fn is_java(self) -> bool {
        !self.natives.is_empty()
    }
}

/// The program with this seed. Its main expression, if it has one, need not end.
pub fn generate(seed: u64, size: Size) -> Program {
    let mut generator = Generator::with_classes(seed, size);
    generator.add_methods();
    generator.add_main();
    generator.program
}

struct Generator {
    rng: Rng,
    size: Size,
    program: Program,
}

impl Generator {
    fn percent(&mut self, chance: u32) -> bool {
        self.rng.u32(..100) < chance
    }

    fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        self.rng.choice(Vec::from_iter(items))
    }

    /// The first success in a few attempts.
    fn attempt<T>(
        &mut self,
        times: usize,
        mut once: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        (0..times).find_map(|_| once(self))
    }
}
