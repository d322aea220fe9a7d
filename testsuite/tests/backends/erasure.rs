//! What `fgj erase` prints is FJ, and ends as the original program does.

use fgj_erase::Erasure;
use fgj_source::Code;

use crate::corpus::{self, Runnable, if_runnable};

fn erase(runnable: &Runnable) -> Result<String, Code> {
    Erasure::new(runnable.program, runnable.derivation).print().map_err(|why| why.code)
}

#[test]
fn the_printed_erasure_is_fj_with_the_same_value() {
    let mut compared = 0;
    for sample in corpus::golden().into_iter().chain(corpus::generated(300)) {
        let erased =
            if_runnable(&sample.text, |original| (erase(&original), original.ending(sample.fuel)));
        let Some((erased, ending)) = erased else { continue };
        if sample.name.ends_with("bridge_fails.fgj") {
            assert_eq!(erased, Err(Code::NeedsBridge));
            continue;
        }
        let erased = erased.unwrap_or_else(|code| panic!("{code:?} for {}", sample.name));
        let checked = if_runnable(&erased, |fj| {
            let name = &sample.name;
            assert!(fj.program.classes.iter().all(|class| class.generics.is_empty()), "{name}");
            assert!(
                fj.program
                    .methods
                    .iter()
                    .all(|m| m.written.is_full() && m.written.generics.is_none()),
                "{name}"
            );
            assert_eq!(erase(&fj).as_ref(), Ok(&erased), "erasure changes FJ: {name}");
            assert_eq!(fj.ending(sample.fuel), ending, "{name}");
        });
        assert!(checked.is_some(), "the erasure of {} is rejected:\n{erased}", sample.name);
        compared += 1;
    }
    assert!(compared >= 300);
}
