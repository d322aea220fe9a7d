//! The set-ups of `docs/editors.md`, each in its editor and in a folder whose name editors spell
//! differently. One that isn't installed is skipped.

use std::fs;

use fgj_testsuite::{Result, Shell, is_installed, root};

const PROGRAM: &str = "class Box<X> { X item; }
class Util { /* 𝒳 */ wrap(x) { return new Box(x); } }
class Bad { m(y) { return y.itme; } }
";

const NEIGHBOUR: &str = "class Use { Util util; m() { return this.util.wrpa(this); } }\n";

/// Runs `script` after the page's block in `language`, which is in the file `setup`. Gives what
/// the editor wrote to the file `seen`.
fn edit(language: &str, script: &str, command: &str) -> Result<String> {
    let page = fs::read_to_string(root().join("../docs/editors.md"))?;
    let block = page.split(&format!("```{language}\n")).nth(1).and_then(|b| b.split("```").next());
    let shell = Shell::new()?;
    shell.write(format!("setup.{language}"), block.ok_or("the page has no such set-up")?)?;
    shell.write(format!("script.{language}"), script)?;
    shell.write("c++/box.fgj", PROGRAM)?;
    shell.write("c++/use.fgj", NEIGHBOUR)?;
    let answer =
        shell.run(&format!("env -u XDG_CONFIG_HOME -u XDG_CACHE_HOME HOME=\"$PWD\" {command}"))?;
    fs::read_to_string(shell.directory().join("seen")).map_err(|_| answer.to_string().into())
}

#[test]
fn neovim() -> Result {
    if is_installed("nvim", &["--version"]) {
        let command =
            "nvim --headless -n -i NONE -u setup.lua c++/box.fgj -c 'luafile script.lua' -c 'qa!'";
        let seen = edit("lua", include_str!("neovim.lua"), command)?;
        let wanted = [
            "error at itme",
            "no errors",
            "hover Util.wrap: <T> (T) -> Box<T>",
            "definition at Box",
            "hints <T>|Box<T>|T",
            "completion item",
            "class Util { /* 𝒳 */ <T> Box<T> wrap(T x) { return new Box(x); } }",
            "errors in the neighbour 1",
            "signature <T> Box<T> Util.wrap(T x)",
            "class Use { Util util; m() { return this.util.pack(this); } }",
            "class Util { /* 𝒳 */ <T> Box<T> pack(T x) { return new Box(x); } }",
        ];
        assert_eq!(seen.lines().collect::<Vec<_>>(), wanted);
    }
    Ok(())
}

#[test]
fn emacs() -> Result {
    if is_installed("emacs", &["--batch", "--eval", "(require 'eglot)"]) {
        let seen = edit(
            "elisp",
            include_str!("emacs.el"),
            "emacs --batch -l ./setup.elisp -l ./script.elisp",
        )?;
        let wanted = [
            "error at itme",
            "completion item",
            "definition at Box",
            "class Util { /* 𝒳 */ <T> Box<T> wrap(T x) { return new Box(x); } }",
        ];
        assert_eq!(seen.lines().collect::<Vec<_>>(), wanted);
    }
    Ok(())
}
