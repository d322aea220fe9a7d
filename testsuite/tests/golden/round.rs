//! The round trip of every accepted case: complete, verify, strip, infer again, compare.

use fgj_testsuite::{Result, Shell, ensure, fgj};

pub fn go_round(source: &str, needs_annotations: bool) -> Result {
    let answer = fgj(&["infer", "-"], source);
    if answer.status != 0 {
        return Ok(());
    }
    let completion = answer.stdout;
    verify(&completion, source)?;
    ensure!(print("infer", &completion)? == completion, "inference changes its own completion");
    ensure!(outcome(&completion) == outcome(source), "the completion has another value");

    let bare = print("strip", &completion)?;
    let mut stripped = vec![print("strip --keep-abstract", &completion)?, bare.clone()];
    stripped.dedup();
    for stripped in &stripped {
        if needs_annotations {
            let status = fgj(&["check", "-"], stripped).status;
            ensure!(status == 1, "the stripped program is not rejected any more");
            continue;
        }
        let second = print("infer", stripped)?;
        verify(&second, stripped)?;
        ensure!(outcome(&second) == outcome(source), "the second completion has another value");
        ensure!(print("strip", &second)? == bare, "the second completion is another program");
    }
    if print("strip", source)? == source {
        let (before, after) =
            (print("infer --signatures", source)?, print("infer --signatures", &bare)?);
        ensure!(before == after, "the signatures were\n{before}\nand are now\n{after}");
    }
    Ok(())
}

fn print(command: &str, text: &str) -> Result<String> {
    let args: Vec<&str> = command.split(' ').chain(["-"]).collect();
    fgj(&args, text).success().map_err(|why| format!("fgj {command}: {why}\non:\n{text}").into())
}

fn verify(completion: &str, source: &str) -> Result {
    let shell = Shell::new()?;
    shell.write("completion.fgj", completion)?;
    shell.write("source.fgj", source)?;
    shell.run("fgj verify completion.fgj --against source.fgj")?.success().map(drop)
}

/// The value, or the way in which there is none.
fn outcome(text: &str) -> (i32, String) {
    let answer = fgj(&["run", "--fuel", "2000000", "-"], text);
    (answer.status, answer.stdout)
}
