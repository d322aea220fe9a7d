//! Compares signatures that are given as text.

use fgj_driver::{Bump, Compilation, on_deep_stack};
use fgj_source::Sources;
use fgj_testsuite::Result;
use fgj_types::{ClassId, MethodId, Program};

/// Whether two signatures differ at most in the names of their own type parameters.
pub fn is_renaming(first: &str, second: &str) -> bool {
    numbered(first) == numbered(second)
}

/// The tokens of a signature, with its position in place of each of its own type parameters.
fn numbered(signature: &str) -> Vec<String> {
    let is_mark = |c: char| !(c.is_alphanumeric() || "_$".contains(c));
    let spaced = signature.chars().map(|c| if is_mark(c) { format!(" {c} ") } else { c.into() });
    let spaced: String = spaced.collect();
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    let (mut depth, mut own) = (0, Vec::new());
    for pair in tokens.windows(2).take_while(|pair| pair[0] != "(") {
        depth += i32::from(pair[0] == "<") - i32::from(pair[0] == ">");
        own.extend((depth == 1 && matches!(pair[0], "<" | ",")).then_some(pair[1]));
    }
    let number = |token| own.iter().position(|&name| name == token).map(|at| at.to_string());
    tokens.into_iter().map(|token| number(token).unwrap_or_else(|| token.to_owned())).collect()
}

/// Whether one of the signatures `found` for `method` is at least as general as `wanted`.
///
/// They are read by declaring them in an extra class with the parameters of the method's own.
/// A type knows a parameter only by its position, so they then make sense in that class too.
pub fn some_covers(text: &str, method: &str, found: &[String], wanted: &str) -> Result<bool> {
    let arena = Bump::new();
    let original = compile(&arena, &[text]);
    let class = owner(original.program(), method)?;
    let generics = original.program()[class].generics;
    let scope = original.program().scope(class, &[]);
    let generics = generics.iter().map(|generic| {
        format!("{} extends {}", generic.name, original.program().show(generic.bound, scope))
    });
    let signatures = [wanted].into_iter().chain(found.iter().map(String::as_str));
    let probe = format!(
        "class $Probe<{}> {{ {} }}",
        generics.collect::<Vec<_>>().join(", "),
        signatures.enumerate().map(declaration).collect::<Result<String>>()?
    );

    let compare = || {
        let arena = Bump::new();
        let probed = compile(&arena, &[text, &probe]);
        if let Some(error) = probed.resolved.diagnostics.first() {
            return Err(format!("{} in {probe}", error.message));
        }
        let program = probed.program();
        let signature = |&id: &MethodId| program[id].written.signature(&program.types);
        let mut signatures = program[owner(program, "$Probe.m0")?].methods.iter().map(signature);
        let wanted = signatures.next().expect("the wanted signature is declared first");
        Ok(signatures.any(|found| {
            fgj_infer::covers(program, class, found, wanted) == fgj_infer::Coverage::Yes
        }))
    };
    Ok(on_deep_stack(compare).map_err(|limit| limit.message)??)
}

fn compile<'a>(arena: &'a Bump, texts: &[&str]) -> Compilation<'a> {
    let mut sources = Sources::default();
    for &text in texts {
        sources.add("case.fgj", text);
    }
    Compilation::new(arena, sources, Default::default())
}

fn owner(program: &Program, name: &str) -> std::result::Result<ClassId, String> {
    let method = program.methods.indices().find(|&method| program.method_name(method) == name);
    method.map(|method| program[method].class).ok_or_else(|| format!("there is no method {name}"))
}

/// From `<Z> (Z, A) -> B` to `<Z> B m0(Z x0, A x1) { return this; }`.
fn declaration((index, signature): (usize, &str)) -> Result<String> {
    let malformed = || format!("`{signature}` is not a signature");
    let (generics, rest) = signature.split_once('(').ok_or_else(malformed)?;
    let (params, result) = rest.split_once(") -> ").ok_or_else(malformed)?;
    let mut depth = 0;
    let params = params.split_terminator(|c| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        c == ',' && depth == 0
    });
    let params: Vec<String> = params.enumerate().map(|(n, ty)| format!("{ty} x{n}")).collect();
    Ok(format!("{generics} {result} m{index}({}) {{ return this; }}\n", params.join(",")))
}
