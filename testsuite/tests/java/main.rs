//! `fgj infer --java`, with `javac` and the JVM as its judges.

mod programs;
mod type_arguments;

use fgj_testsuite::{Result, fgj};

fn print(args: &[&str], text: &str) -> Result<String> {
    let answer = fgj(&[args, &["-"]].concat(), text).success();
    answer.map_err(|why| format!("fgj {}: {why}\non:\n{text}", args.join(" ")).into())
}
