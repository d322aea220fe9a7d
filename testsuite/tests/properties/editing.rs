//! Inference that starts from the types before an edit, as the editor's drafts do.

use std::cell::RefCell;

use fgj_driver::{Bump, Earlier, Options, Outcome};
use fgj_testsuite::generate::{Programs, Style, compile};
use fgj_testsuite::{Result, ensure};

use crate::runner::{Evidence, Language, hold, in_both_languages, options, success, verdict};

in_both_languages!(earlier_types_change_no_verdict);

/// Two edits, and then one that takes both back. Each version starts from the one before.
fn earlier_types_change_no_verdict(language: Language) {
    hold(100, Programs::WellTyped(language.small), |program| {
        let seed = program.print(Style::Stripped).len() as u64;
        let once = program.edited(seed, language.small);
        let versions = [program, &once, &once.edited(!seed, language.small), program];
        let (arena, texts) = (Bump::new(), versions.map(|it| it.print(Style::Stripped)));
        let compilations = texts.each_ref().map(|text| compile(&arena, text));
        let mut completion =
            success(&compilations[0], compilations[0].infer(options()))?.completion;
        for (at, [before, now]) in compilations.array_windows().enumerate() {
            let earlier = Earlier { compilation: before, completion: &completion };
            let draft = now.analyze_after(Some(earlier), options());
            let is_drafted = verdict(now, Outcome::new((), draft.diagnostics))?.is_some();
            let is_accepted = verdict(now, now.infer(options()))?.is_some();
            let (before, now) = (&texts[at], &texts[at + 1]);
            ensure!(
                is_drafted == is_accepted,
                "accepted is {is_drafted} for:\n{now}\nafter:\n{before}"
            );
            completion = draft.typed.ok_or("a verdict comes with types")?.completion;
        }
        Ok(Evidence::Holds)
    });
}

const SHOP: &str = "
class Animal { }
class Cat extends Animal { }
class Dog extends Animal { }
class Cage { Cat inmate; open() { return this.inmate; } }
class Shop {
  pet() { return new Cat(); }
  gift() { return this.pet(); }
  twice() { return this.gift(); }
  unrelated(x) { return x; }
}";

/// The methods that are searched for after an edit of [`SHOP`], in order.
fn solved_after(old: &str, new: &str) -> Result<String> {
    let (arena, solved) = (Bump::new(), RefCell::new(Vec::new()));
    let [before, now] = [SHOP, &SHOP.replacen(old, new, 1)].map(|text| compile(&arena, text));
    let completion = success(&before, before.infer(options()))?.completion;
    let trace =
        |line: &str| solved.borrow_mut().extend(line.strip_prefix("solving ").map(str::to_owned));
    let earlier = Earlier { compilation: &before, completion: &completion };
    let draft = now.analyze_after(Some(earlier), Options { trace: Some(&trace), ..options() });
    success(&now, Outcome::new((), draft.diagnostics))?;
    Ok(solved.take().join(" "))
}

#[test]
fn only_what_an_edit_bears_on_is_solved_again() -> Result<()> {
    assert_eq!(solved_after("class Animal", "class First { }\n class Animal")?, "");
    assert_eq!(solved_after("new Cat()", "(Cat) new Cat()")?, "Shop.pet");
    assert_eq!(solved_after("new Cat()", "new Dog()")?, "Shop.pet Shop.gift Shop.twice");
    assert_eq!(solved_after("Cat inmate", "Dog inmate")?, "Cage.open");
    Ok(())
}
