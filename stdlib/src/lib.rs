//! The standard library, embedded in the binary.
//!
//! | Folder | Holds |
//! |---|---|
//! | `base/` | The native classes and `Comparable`, in FGJ. In a native class, the runtime implements each method that only calls itself. |
//! | `source/` | The other classes, in FGJ-GT. |
//! | `completed/` | What `fgj infer` makes of `source/`. It is embedded in its place, so that an import needs no inference and no program can change a signature. |
//! | `erased/` | What `fgj erase` makes of the library. |
//! | `java/` | The interfaces of Java's library. They have no erased form: `fgj erase` prints them with the program. |
//!
//! The test suite writes `completed/` and `erased/` when it is blessed, and otherwise checks them.

/// The two forms of the library. A program imports from one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Package {
    Std,
    /// The erasure of `std`, for erased programs.
    Fj,
}

impl Package {
    pub fn named(name: &str) -> Option<Package> {
        [Package::Std, Package::Fj].into_iter().find(|package| package.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Package::Std => "std",
            Package::Fj => "fj",
        }
    }
}

/// One file of the library. Importing any of its classes imports the whole file, and the files
/// that it imports in turn.
#[derive(Debug, PartialEq, Eq)]
pub struct LibraryFile {
    /// The classes that it declares, in order. The first gives the file its name.
    pub classes: &'static [&'static str],
    /// Whether its one class is `Bool`, `Int`, `Double` or `String`.
    pub is_native: bool,
    /// The package that Java has it in, if it is no part of `std`.
    pub java_package: Option<&'static str>,
    generic: &'static str,
    erased: &'static str,
}

impl LibraryFile {
    /// What diagnostics call the file: `std/List.fgj`.
    pub fn name(&self, package: Package) -> String {
        let folder = self.java_package.unwrap_or(package.name()).replace('.', "/");
        format!("{folder}/{}.fgj", self.classes[0])
    }

    /// Has every annotation written.
    pub fn text(&self, package: Package) -> &'static str {
        match package {
            Package::Std => self.generic,
            Package::Fj => self.erased,
        }
    }

    const fn native(self) -> Self {
        Self { is_native: true, ..self }
    }
}

macro_rules! embed {
    ($folder:literal, $class:literal $(, $more:literal)*) => {
        LibraryFile {
            classes: &[$class $(, $more)*],
            is_native: false,
            java_package: None,
            generic: include_str!(concat!("../", $folder, $class, ".fgj")),
            erased: include_str!(concat!("../erased/", $class, ".fgj")),
        }
    };
}

macro_rules! java {
    ($package:literal, $class:literal) => {
        LibraryFile {
            classes: &[$class],
            is_native: false,
            java_package: Some($package),
            generic: include_str!(concat!("../java/", $class, ".fgj")),
            erased: include_str!(concat!("../java/", $class, ".fgj")),
        }
    };
}

/// What `import std.*;` imports.
pub static FILES: &[LibraryFile] = &[
    embed!("base/", "Comparable"),
    embed!("base/", "Bool").native(),
    embed!("base/", "Int").native(),
    embed!("base/", "Double").native(),
    embed!("base/", "String").native(),
    embed!("completed/", "Pair"),
    embed!("completed/", "Function", "Function2"),
    embed!("completed/", "Option", "None", "Some"),
    embed!("completed/", "List", "Nil", "Cons", "Ascending"),
    embed!("completed/", "Map", "MapNode"),
];

/// What can be imported from Java's packages.
pub static JAVA_FILES: &[LibraryFile] = &[
    java!("java.util.function", "Function"),
    java!("java.util.function", "BiFunction"),
    java!("java.util.function", "Predicate"),
    java!("java.util.function", "Supplier"),
    java!("java.util", "Comparator"),
];

/// The file that `import std.CLASS;` imports.
pub fn file_of(class: &str) -> Option<&'static LibraryFile> {
    FILES.iter().find(|file| file.classes.contains(&class))
}

/// The file of one of Java's interfaces.
pub fn java_file_of(class: &str) -> Option<&'static LibraryFile> {
    JAVA_FILES.iter().find(|file| file.classes == [class])
}
