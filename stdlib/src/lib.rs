//! The standard library, embedded in the binary.
//!
//! `source/` holds the classes written in FGJ-GT. What is embedded is their completion, in
//! `completed/`, so that importing them needs no inference and no program can change their
//! signatures. `native/` declares the classes whose values the runtime provides; there, a method
//! that only calls itself is one that the runtime implements.

/// One file of the library. Importing any of its classes imports the whole file, and the files
/// that it imports in turn.
#[derive(Debug, PartialEq, Eq)]
pub struct LibraryFile {
    /// What diagnostics call the file: `std/List.fgj`.
    pub name: &'static str,
    /// The classes that it declares, in order.
    pub classes: &'static [&'static str],
    /// FGJ with every annotation written.
    pub text: &'static str,
    /// Whether its one class is `Bool`, `Int`, `Double` or `String`.
    pub is_native: bool,
}

macro_rules! file {
    ($folder:ident: $class:ident $(, $more:ident)*) => {
        LibraryFile {
            name: concat!("std/", stringify!($class), ".fgj"),
            classes: &[stringify!($class) $(, stringify!($more))*],
            text: include_str!(concat!("../", stringify!($folder), "/", stringify!($class), ".fgj")),
            is_native: matches!(stringify!($folder).as_bytes(), b"native"),
        }
    };
}

/// What `import std.*;` imports.
pub static FILES: &[LibraryFile] = &[
    file!(completed: Comparable),
    file!(native: Bool),
    file!(native: Int),
    file!(native: Double),
    file!(native: String),
];

/// The position in [`FILES`] of the file that `import std.CLASS;` imports.
pub fn file_of(class: &str) -> Option<usize> {
    FILES.iter().position(|file| file.classes.contains(&class))
}
