//! What a file declares and what it lacks, which tells the files of a program from their neighbours.

use fgj_driver::{Bump, Compilation};
use fgj_source::{Code, Sources};
use fgj_syntax::Ident;
use rustc_hash::FxHashSet;

/// The names that some files declare, and those that they use without declaring.
#[derive(Clone, Default)]
pub struct Names {
    classes: FxHashSet<String>,
    members: FxHashSet<String>,
    needed_classes: FxHashSet<String>,
    needed_members: FxHashSet<String>,
    has_main: bool,
}

impl Names {
    pub fn of_text(name: &str, text: &str) -> Self {
        let mut sources = Sources::default();
        sources.add(name, text);
        Self::of(&Compilation::as_written(&Bump::new(), sources, <_>::default()))
    }

    pub fn of(Compilation { sources, resolved }: &Compilation) -> Self {
        let text = |name: Ident| sources.text(name.span).to_owned();
        let unknown = |codes: &[Code]| {
            let errors = resolved.diagnostics.iter().filter(|error| codes.contains(&error.code));
            let places = errors.filter_map(|error| error.labels.first());
            places.map(|label| sources.text(label.span).to_owned()).collect()
        };
        let classes = || resolved.files.iter().flat_map(|file| file.classes);
        let fields = classes().flat_map(|class| class.fields()).map(|field| field.name);
        let methods = classes().flat_map(|class| class.methods()).map(|method| method.name);
        Self {
            classes: classes().map(|class| text(class.header.name)).collect(),
            members: fields.chain(methods).map(text).collect(),
            // The `Util` of `Util.max(a, b)` looks like a variable until there is such a class.
            needed_classes: unknown(&[Code::UnknownClass, Code::UnknownVariable]),
            needed_members: unknown(&[Code::UnknownMember]),
            has_main: resolved.program.main.is_some(),
        }
    }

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
