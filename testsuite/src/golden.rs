//! Files that hold the expected output.

use std::path::Path;
use std::{env, fs};

use similar::TextDiff;

/// Whether golden files are to be rewritten instead of compared.
pub fn blessing() -> bool {
    env::var_os("FGJ_BLESS").is_some()
}

/// Fails with a diff unless the file holds `actual`.
pub fn expect_golden(path: &Path, actual: &str) -> crate::Result {
    let expected = fs::read_to_string(path).unwrap_or_default();
    if expected == actual {
        return Ok(());
    }
    if blessing() {
        return Ok(fs::write(path, actual)?);
    }
    let diff = TextDiff::from_lines(expected.as_str(), actual);
    let diff = diff.unified_diff().header(&path.to_string_lossy(), "actual").to_string();
    Err(format!("{diff}\nIf that is right, run `cargo xtask conformance --bless`.").into())
}
