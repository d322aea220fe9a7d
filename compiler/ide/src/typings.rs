//! The typings of one method, and the edits that pick one.

use fgj_source::{Budget, Edit};
use fgj_types::{MethodId, Signature};

use crate::{Analysis, Cancelled, show};

/// How many typings of a method are looked for.
const MOST_TYPINGS: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Typings {
    /// The inferred one is first. A method that an error leaves without a type has none.
    pub all: Vec<Typing>,
    /// Whether there may be more.
    pub cut_short: bool,
}

#[derive(Clone, Debug)]
pub struct Typing {
    /// Such as `<Z> (Z) -> Pair<Z, Y>`.
    pub signature: String,
    /// They write the parts that the method lacks. There are none if those can't be written out.
    pub edits: Vec<Edit>,
}

impl<'a> Analysis<'a> {
    /// The maximal typings of a method, which are searched for once. In a program with an error
    /// there is only the inferred one, as a typing must extend to the whole program.
    pub fn typings(&self, method: MethodId, budget: Budget) -> Result<Typings, Cancelled> {
        if let Some(known) = self.listed.borrow().get(&method) {
            return Ok(known.clone());
        }
        let inferred = self.typed.completion.signatures[method];
        if inferred.has_error() {
            return Ok(Typings::default());
        }
        let mut typings = Typings { all: vec![self.typing(method, inferred)], cut_short: false };
        if !self.has_error() && !self.program()[method].written.is_full() {
            let options = fgj_driver::Options { strict: self.strict, budget, ..<_>::default() };
            match options.typings(self.program(), &self.typed.completion, &[method], MOST_TYPINGS) {
                Ok(listed) => {
                    let found = listed.iter().flat_map(|listed| &listed.signatures);
                    let others = found.filter(|&&signature| signature != inferred);
                    typings.all.extend(others.map(|&other| self.typing(method, other)));
                    typings.cut_short = listed.iter().any(|listed| listed.cut_short);
                }
                Err(_) => {
                    Cancelled::check(budget)?;
                    typings.cut_short = true;
                }
            }
        }
        self.listed.borrow_mut().insert(method, typings.clone());
        Ok(typings)
    }

    fn typing(&self, method: MethodId, signature: Signature<'a>) -> Typing {
        let edits = self.annotate(self.program()[method].span.file, |mut annotator| {
            annotator.signature(method, signature).ok()?;
            Some([annotator.imports(self.sources()), annotator.take()].concat())
        });
        let signature = show::signature(self.program(), method, signature);
        Typing { signature, edits: edits.unwrap_or_default() }
    }
}
