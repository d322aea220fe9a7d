//! Java names for FGJ names. Different names stay different.

use std::fmt::Write;
use std::hash::BuildHasher;
use std::ops::Index;

use fgj_types::{ClassId, Program, Scope, TypeParam};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// A class's name is also a file's, which has at most 255 bytes.
const LONGEST: usize = 200;

fn is_reserved(word: &str) -> bool {
    #[rustfmt::skip]
    const RESERVED: &[&str] = &[
        // Keywords and literals. The empty word makes `_` one.
        "", "abstract", "assert", "boolean", "break", "byte", "case", "catch", "char", "const",
        "continue", "default", "do", "double", "else", "enum", "false", "final", "finally", "float",
        "for", "goto", "if", "implements", "import", "instanceof", "int", "interface", "long",
        "native", "null", "package", "permits", "private", "protected", "public", "record", "sealed",
        "short", "static", "strictfp", "switch", "synchronized", "throw", "throws", "transient",
        "true", "try", "var", "void", "volatile", "while", "yield",
        // The methods of `java.lang.Object`.
        "clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString",
        "wait",
        // What the generated code needs.
        "Fgj", "FgjMain", "Override", "String", "java",
    ];
    RESERVED.contains(&word)
}

/// A reserved word gains a `_`, and so does one that has some already. `$` is doubled, which frees
/// a single one to start what the translation adds: `é` is `$ue9$`.
pub(crate) fn identifier(name: &str) -> String {
    let mut java = String::with_capacity(name.len() + 1);
    for character in name.chars() {
        match character {
            '$' => java.push_str("$$"),
            _ if character.is_ascii() => java.push(character),
            _ => drop(write!(java, "$u{:x}$", u32::from(character))),
        }
    }
    if is_reserved(name.trim_end_matches('_')) {
        java.push('_');
    }
    if java.len() > LONGEST {
        java = format!("{}$h{:x}", &java[..LONGEST / 2], FxBuildHasher.hash_one(name));
    }
    java
}

pub(crate) struct ClassNames {
    names: IndexVec<ClassId, String>,
    taken: FxHashSet<String>,
}

impl ClassNames {
    /// No two differ only in case, which some file systems ignore.
    pub(crate) fn new(program: &Program) -> Self {
        let mut folded: FxHashSet<String> =
            ["fgj", "fgjmain"].map(String::from).into_iter().collect();
        let mut names = index_vec![String::new(); program.classes.len()];
        let mut library_first: Vec<ClassId> = program.classes.indices().collect();
        library_first.sort_by_key(|&class| !program[class].in_library);
        for class in library_first {
            names[class] = identifier(program.class_name(class));
            if !folded.insert(names[class].to_ascii_lowercase()) {
                names[class] += &format!("$c{}", class.index());
            }
        }
        Self { taken: names.iter().cloned().collect(), names }
    }

    /// Names for the class's type parameters and then the method's. None hides a class, since
    /// an inferred type may mention what the written program had no need to.
    pub(crate) fn type_params(&self, scope: Scope) -> Vec<String> {
        let params = scope.class.iter().chain(scope.method).enumerate();
        let name = |(position, param): (usize, &TypeParam)| {
            let name = identifier(param.name);
            if self.taken.contains(&name) { format!("{name}$t{position}") } else { name }
        };
        params.map(name).collect()
    }
}

impl Index<ClassId> for ClassNames {
    type Output = str;

    fn index(&self, class: ClassId) -> &str {
        &self.names[class]
    }
}
