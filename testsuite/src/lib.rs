//! What the tests share: the built `fgj`, a shell to run it in, and golden files.

mod binary;
pub mod generate;
mod golden;
mod installed;
mod judge;
mod shell;
mod steps;
mod transcript;

use std::path::{Path, PathBuf};

pub use binary::{Answer, binary, fgj};
pub use golden::{blessing, expect_golden};
pub use installed::is_installed;
pub use judge::Judge;
pub use shell::Shell;
pub use steps::{count_steps, within_steps};
pub use transcript::replay;

/// A test's failure, as a message for the person who runs it.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The `testsuite` directory.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files with this extension anywhere below `directory`, sorted.
pub fn files_below(directory: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(directory).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.expect("the directory can be read").into_path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

/// The `.fgj` files anywhere below `directory`, and then the `.java` files.
pub fn programs_below(directory: &Path) -> Vec<PathBuf> {
    ["fgj", "java"].map(|extension| files_below(directory, extension)).concat()
}

/// Fails the test with a message unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+).into());
        }
    };
}
