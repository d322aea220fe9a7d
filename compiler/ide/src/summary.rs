//! What can be told of one file by itself, without inference.

use fgj_driver::Bump;
use fgj_source::{Code, Sources};
use rustc_hash::FxHashSet;

use crate::{Analysis, Kind, Symbol};

pub struct Summary {
    pub symbols: Vec<Symbol>,
    pub names: Names,
}

/// The names that some files declare, and those that they use without declaring.
#[derive(Clone, Default)]
pub struct Names {
    classes: FxHashSet<String>,
    members: FxHashSet<String>,
    needed_classes: FxHashSet<String>,
    needed_members: FxHashSet<String>,
    has_main: bool,
}

impl Summary {
    pub fn of(name: &str, text: &str) -> Self {
        let (arena, mut sources) = (Bump::new(), Sources::default());
        let file = sources.add(name, text);
        let analysis = Analysis::without_inference(&arena, sources, false);
        let unknown = |codes: &[Code]| {
            let errors = analysis.diagnostics.iter().filter(|error| codes.contains(&error.code));
            let places = errors.filter_map(|error| error.labels.first());
            places.map(|label| analysis.sources().text(label.span).to_owned()).collect()
        };
        let symbols = analysis.symbols(file);
        let members = symbols.iter().flat_map(|class| &class.members);
        let names = Names {
            classes: symbols.iter().map(|class| class.name.clone()).collect(),
            members: members
                .filter(|m| m.kind != Kind::Constructor)
                .map(|m| m.name.clone())
                .collect(),
            // The `Util` of `Util.max(a, b)` looks like a variable until there is such a class.
            needed_classes: unknown(&[Code::UnknownClass, Code::UnknownVariable]),
            needed_members: unknown(&[Code::UnknownMember]),
            has_main: analysis.program().main.is_some(),
        };
        Self { symbols, names }
    }
}

impl Names {
    /// Whether the two can't be parts of one program.
    pub fn clashes_with(&self, other: &Self) -> bool {
        self.has_main && other.has_main || !self.classes.is_disjoint(&other.classes)
    }

    pub fn needs_a_class_of(&self, other: &Self) -> bool {
        !self.needed_classes.is_disjoint(&other.classes)
    }

    pub fn needs_a_member_of(&self, other: &Self) -> bool {
        !self.needed_members.is_disjoint(&other.members)
    }

    pub fn add(&mut self, other: &Self) {
        self.classes.extend(other.classes.iter().cloned());
        self.members.extend(other.members.iter().cloned());
        self.needed_classes.extend(other.needed_classes.iter().cloned());
        self.needed_members.extend(other.needed_members.iter().cloned());
        self.needed_classes.retain(|class| !self.classes.contains(class));
        self.needed_members.retain(|member| !self.members.contains(member));
        self.has_main |= other.has_main;
    }
}
