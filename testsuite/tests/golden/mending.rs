//! Every help of a type error, when followed, removes that error and brings no other.

use fgj_testsuite::{Result, Shell, ensure};
use serde_json::Value;

const TYPE_CONFLICT: &str = "E0401";

/// `transcript` is what the case's own commands print.
pub fn follow_helps(shell: &Shell, name: &str, text: &str, transcript: &str) -> Result {
    if !transcript.contains(TYPE_CONFLICT) {
        return Ok(());
    }
    let before = errors(shell, name, text)?;
    for error in before.iter().filter(|error| error["code"] == TYPE_CONFLICT) {
        let suggestions = list(&error["suggestions"]);
        let first = suggestions.first().map_or(&Value::Null, |first| &first["message"]);
        ensure!(error["help"] == *first, "this help comes with no edits: {}", error["help"]);
        for suggestion in suggestions {
            let mended = apply(text, list(&suggestion["edits"]))?;
            let after = errors(shell, name, &mended)?;
            let is_old = |left: &Value| before.iter().any(|old| old["message"] == left["message"]);
            let is_mended = after.len() < before.len() && after.iter().all(is_old);
            ensure!(is_mended, "{} gives\n{mended}\nwith {after:#?}", suggestion["message"]);
        }
    }
    Ok(())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn errors(shell: &Shell, name: &str, text: &str) -> Result<Vec<Value>> {
    shell.write(name, text)?;
    let printed = shell.run(&format!("fgj check --format json {name}"))?.to_string();
    let mut values = serde_json::Deserializer::from_str(&printed).into_iter::<Value>();
    let document = values.next().ok_or("there is no JSON")??;
    let all = list(&document["diagnostics"]).iter();
    Ok(all.filter(|found| found["severity"] != "warning").cloned().collect())
}

fn apply(text: &str, edits: &[Value]) -> Result<String> {
    let (mut mended, mut copied) = (String::new(), 0);
    for edit in edits {
        let offset = |end: &str| edit["span"][end]["offset"].as_u64().ok_or("an edit has a span");
        mended += text.get(copied..offset("start")? as usize).ok_or("edits are in order")?;
        mended += edit["replacement"].as_str().ok_or("an edit has a text")?;
        copied = offset("end")? as usize;
    }
    Ok(mended + &text[copied..])
}
