//! Markdown as a test: the commands in its `console` blocks are run, in order, in one directory.
//!
//! A fenced block whose first line is a comment with a file name, as in `// pair.fgj`, is saved
//! as that file. In a `console` block, a line that starts with `$ ` is a command, and the lines
//! after it are its output, its errors and `[exit N]`.

use std::fmt::Write;

use crate::{Result, Shell, ensure, is_installed};

/// The document, with the output that its commands give now.
pub fn replay(document: &str) -> Result<String> {
    let shell = Shell::new()?;
    for folder in ["examples", "programs", "unannotated"] {
        if document.contains(&format!("testsuite/{folder}/")) {
            shell.copy_folder(folder)?;
        }
    }
    let mut replayed = String::new();
    let mut lines = document.split_inclusive('\n');
    while let Some(line) = lines.next() {
        replayed += line;
        let Some(language) = line.trim_start_matches('`').strip_suffix('\n') else { continue };
        let fence = &line[..line.len() - language.len() - 1];
        if fence.len() < 3 {
            continue;
        }
        let block: String = lines.by_ref().take_while(|line| line.trim_end() != fence).collect();
        if let Some(name) = file_name(&block) {
            shell.write(name, &block)?;
        }
        let block = if language == "console" { run(&shell, block)? } else { block };
        ensure!(!block.contains(&format!("\n{fence}")), "this needs a longer fence:\n{block}");
        writeln!(replayed, "{block}{fence}")?;
    }
    Ok(replayed)
}

fn file_name(block: &str) -> Option<&str> {
    let name = block.lines().next()?.strip_prefix("// ")?;
    ((name.ends_with(".fgj") || name.ends_with(".java")) && !name.contains(' ')).then_some(name)
}

fn run(shell: &Shell, block: String) -> Result<String> {
    if block.contains("$ javac ") && !is_installed("javac", &["-version"]) {
        return Ok(block);
    }
    let mut transcript = String::new();
    for command in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
        // The way to start `fgj` in a checkout. That binary is built already.
        let answer = shell.run(&command.replace("cargo run --release --", "fgj"))?;
        write!(transcript, "$ {command}\n{answer}")?;
    }
    Ok(transcript)
}
