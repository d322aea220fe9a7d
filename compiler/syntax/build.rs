//! Generates the parser from `src/grammar.lalrpop`.
//!
//! As one function for each state, the parser takes two thirds of the work that it does as a table.
//! But it is larger, and unless it is optimised its frames overflow the stack before the limit on
//! nesting is reached. So only a build that is optimised for speed gets it.

use std::path::PathBuf;
use std::{env, fs};

const GRAMMAR: &str = "src/grammar.lalrpop";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let mut text = fs::read_to_string(GRAMMAR)?;
    if matches!(env::var("OPT_LEVEL")?.as_str(), "1" | "2" | "3") {
        text = text.replacen("\ngrammar<", "\n#[recursive_ascent] grammar<", 1);
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("grammar.lalrpop"), text)?;
    lalrpop::Configuration::new().set_in_dir(&out).set_out_dir(&out).process()
}
