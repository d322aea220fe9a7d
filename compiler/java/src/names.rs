//! Java names for FGJ names. Different names stay different.

use std::fmt::{self, Display, Formatter, Write};
use std::hash::BuildHasher;
use std::ops::Index;
use std::str::FromStr;

use fgj_types::{ClassId, Program, Scope, TypeParam};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// A class's name is also a file's, which has at most 255 bytes.
const LONGEST: usize = 200;

/// The file of the class that starts a program in a package.
pub(crate) const LAUNCHER: &str = "FgjMain-launcher";

/// The empty word makes `_` one.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "", "abstract", "assert", "boolean", "break", "byte", "case", "catch", "char", "class", "const",
    "continue", "default", "do", "double", "else", "enum", "extends", "false", "final", "finally",
    "float", "for", "goto", "if", "implements", "import", "instanceof", "int", "interface", "long",
    "native", "new", "null", "package", "private", "protected", "public", "return", "short", "static",
    "strictfp", "super", "switch", "synchronized", "this", "throw", "throws", "transient", "true",
    "try", "void", "volatile", "while",
];

fn is_reserved(word: &str) -> bool {
    #[rustfmt::skip]
    const RESERVED: &[&str] = &[
        // Keywords in some places.
        "permits", "record", "sealed", "var", "yield",
        // The methods of `java.lang.Object`.
        "clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString",
        "wait",
        // What the generated code needs.
        "Fgj", "FgjMain", "Override", "String", "java",
    ];
    KEYWORDS.contains(&word) || RESERVED.contains(&word)
}

/// Whether Windows takes a file of this name for a device, whatever its extension.
fn is_device(name: &str) -> bool {
    match name.to_ascii_lowercase().as_bytes() {
        b"aux" | b"con" | b"nul" | b"prn" => true,
        [port @ .., b'0'..=b'9'] => port == b"com" || port == b"lpt",
        _ => false,
    }
}

/// A name that Java allows for a package, such as `com.example.shapes`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Package(String);

impl Package {
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.0.split('.')
    }
}

impl FromStr for Package {
    /// Why Java does not allow it.
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let is_letter = |c: char| c.is_alphabetic() || c == '_' || c == '$';
        for (position, part) in name.split('.').enumerate() {
            if !part.starts_with(is_letter)
                || !part.chars().all(|c| is_letter(c) || c.is_ascii_digit())
            {
                return Err("a package is named by identifiers with dots between them".to_owned());
            } else if KEYWORDS.contains(&part) || part == "_" {
                return Err(format!("`{part}` is a keyword of Java"));
            } else if position == 0 && ["java", crate::MAIN_CLASS].contains(&part) {
                return Err(format!("a package can't start with `{part}`"));
            }
        }
        Ok(Self(name.to_owned()))
    }
}

/// In ASCII.
impl Display for Package {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.encode_utf16().try_for_each(|unit| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => f.write_char(byte.into()),
            _ => write!(f, "\\u{unit:04x}"),
        })
    }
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
    /// The names that stand before the dot of a static call.
    qualifiers: FxHashSet<String>,
}

impl ClassNames {
    /// No two differ only in case, which some file systems ignore, and none is a device's.
    pub(crate) fn new(program: &Program) -> Self {
        let mut folded: FxHashSet<String> =
            ["fgj", "fgjmain"].map(String::from).into_iter().collect();
        let mut names = index_vec![String::new(); program.classes.len()];
        let mut library_first: Vec<ClassId> = program.classes.indices().collect();
        library_first.sort_by_key(|&class| {
            (!program[class].in_library, is_device(program.class_name(class)))
        });
        for class in library_first {
            names[class] = identifier(program.class_name(class));
            if is_device(&names[class]) {
                names[class].push('_');
            }
            if !folded.insert(names[class].to_ascii_lowercase()) {
                names[class] += &format!("$c{}", class.index());
            }
        }
        let statics = program.methods.iter().filter(|method| method.is_static);
        let qualifiers = statics.map(|method| names[method.class].clone()).collect();
        Self { taken: names.iter().cloned().collect(), qualifiers, names }
    }

    /// The name of a variable or a field. In `A.m()` Java would take one for the class `A`.
    pub(crate) fn variable(&self, name: &str) -> String {
        let name = identifier(name);
        if self.qualifiers.contains(&name) { name + "$v" } else { name }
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
