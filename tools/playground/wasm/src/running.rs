//! The value of the main expression, and the steps that lead to it.

use std::collections::BTreeSet;
use std::ops::Range;

use fgj_runtime::{Reducer, Semantics, Shown};
use fgj_source::Diagnostic;
use serde_json::{Value, json};

use crate::Answer;
use crate::subject::Subject;

/// How many terms are shown before the one that is asked for.
const TRAIL: u64 = 3;
/// Bytes shown of a value, and of each piece of a term.
const VALUE_SHOWN: usize = 100_000;
const PIECE_SHOWN: usize = 2_000;

impl Subject<'_, '_> {
    pub fn value(&self) -> Answer {
        let (compilation, typed) = (&self.analysis.compilation, self.typed()?);
        let run = |main| fgj_runtime::run(compilation.program(), &typed.derivation, main, None);
        let value = compilation.main().and_then(run).map_err(|why| vec![why])?;
        Ok(abridged(&value, VALUE_SHOWN).into())
    }

    /// Going back is reducing again from the start, so nothing is kept between requests.
    pub fn steps(&self, typed: bool, up_to: Option<u64>) -> Answer {
        let (compilation, derivation) = (&self.analysis.compilation, &self.typed()?.derivation);
        let main = compilation.main().map_err(|why| vec![why])?;
        let semantics = if typed { Semantics::Typed } else { Semantics::Erased };
        let start = || Reducer::new(compilation.program(), derivation, main, semantics, None);

        let last = advance(&mut start(), up_to.unwrap_or(u64::MAX));
        let mut reducer = start();
        let first = advance(&mut reducer, last.saturating_sub(TRAIL));
        let (mut trail, mut failure) = (Vec::new(), None::<Diagnostic>);
        for number in first..=last {
            let pieces = pieces(&reducer.show_marked().map_err(|why| vec![why])?);
            let rule = reducer.step().map_err(|why| failure = Some(why)).ok().flatten();
            let rule = rule.map(|rule| rule.name(semantics));
            trail.push(json!({ "number": number, "pieces": pieces, "rule": rule }));
        }
        let failure = failure.map(|why| self.places.problem(&why));
        Ok(json!({ "trail": Value::from(trail), "failure": failure }))
    }
}

/// Takes up to `most` steps, and says how many there were to take.
fn advance(reducer: &mut Reducer, most: u64) -> u64 {
    (0..most).find(|_| !matches!(reducer.step(), Ok(Some(_)))).unwrap_or(most)
}

/// The term, cut wherever the redex or the last step's result begins or ends.
fn pieces(Shown { text, redex, reduct }: &Shown) -> Value {
    let ends = redex.iter().chain(reduct).flat_map(|range| [range.start, range.end]);
    let cuts = Vec::from_iter(ends.chain([0, text.len()]).collect::<BTreeSet<_>>());
    let piece = |cut: &[usize]| {
        let is_in = |range: &Range<usize>| range.contains(&cut[0]);
        json!({
            "text": abridged(&text[cut[0]..cut[1]], PIECE_SHOWN),
            "isRedex": redex.as_ref().is_some_and(is_in),
            "isNew": reduct.as_ref().is_some_and(is_in),
        })
    };
    cuts.windows(2).map(piece).collect()
}

fn abridged(text: &str, most: usize) -> String {
    if text.len() <= most {
        return text.to_owned();
    }
    let (start, end) =
        (text.floor_char_boundary(most / 2), text.ceil_char_boundary(text.len() - most / 2));
    format!("{} … {}", &text[..start], &text[end..])
}
