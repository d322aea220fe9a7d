//! Tasks that change the test suite's programs at random and see what `fgj` makes of them.

mod edits;
mod faults;
mod fuzz;
mod mistakes;
mod oracle;
mod subject;

use std::fs;

pub use faults::Faults;
pub use fuzz::Fuzz;

use crate::Result;
use crate::cargo::workspace;

/// The text of each program below a directory of the workspace, in a fixed order.
fn programs_below(directory: &str) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in walkdir::WalkDir::new(workspace().join(directory)).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "fgj" || extension == "java") {
            texts.push(fs::read_to_string(path)?);
        }
    }
    Ok(texts)
}
