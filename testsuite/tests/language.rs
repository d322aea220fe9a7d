//! What `docs/language.md` and the explanations show as right is accepted, and what the page
//! shows as wrong is rejected.

use std::fs;

use fgj_source::Code;
use fgj_testsuite::{Result, ensure, fgj, root};

fn page() -> String {
    fs::read_to_string(root().join("../docs/language.md")).unwrap()
}

fn programs(markdown: &str) -> impl Iterator<Item = &str> {
    markdown.split("```java\n").skip(1).filter_map(|block| block.split("```").next())
}

#[test]
fn the_examples_of_the_page_are_accepted() -> Result {
    let page = page();
    ensure!(programs(&page).count() > 0, "the page has no example");
    programs(&page).try_for_each(|program| fgj(&["check", "-"], program).success().map(drop))
}

#[test]
fn the_counterexamples_of_the_page_are_rejected() {
    let page = page();
    let cells = page.lines().filter_map(|row| row.strip_suffix("` |")?.rsplit_once("| `"));
    let programs: Vec<_> =
        cells.map(|(_, cell)| cell).filter(|c| c.starts_with("class ")).collect();
    assert!(!programs.is_empty());
    for program in programs {
        let answer = fgj(&["check", "-"], program);
        let is_misspelt = answer.stderr.contains("[E01");
        assert!(answer.status == 1 && !is_misspelt, "{program}\n{answer}");
    }
}

/// The first example of an entry shows the error, and any other the remedy.
#[test]
fn the_remedies_for_errors_of_syntax_and_names_are_accepted() -> Result {
    let codes = Code::ALL.iter().filter(|code| matches!(&code.as_str()[..3], "E01" | "E02"));
    let remedies: Vec<_> =
        codes.filter_map(|code| code.explanation()).flat_map(|e| programs(e).skip(1)).collect();
    ensure!(!remedies.is_empty(), "no entry has a remedy");
    remedies.into_iter().try_for_each(|program| fgj(&["check", "-"], program).success().map(drop))
}
