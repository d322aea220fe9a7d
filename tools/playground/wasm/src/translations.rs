//! The program as other text: what `fgj infer`, `lower`, `erase` and `java` write.

use fgj_driver::{Dialect, Outcome};
use fgj_erase::Erasure;
use serde_json::{Value, json};

use crate::Answer;
use crate::request::Translation;
use crate::subject::Subject;

impl Subject<'_, '_> {
    pub fn translation(&self, into: Translation) -> Answer {
        let (compilation, typed) = (&self.analysis.compilation, self.typed()?);
        let (program, derivation) = (compilation.program(), &typed.derivation);
        let completed = |dialect, name| {
            compilation.complete_in(typed, dialect).map(|texts| vec![file(name, &texts.concat())])
        };
        let files = match into {
            Translation::Completion => completed(Dialect::Fgj, "completed.fgj"),
            Translation::JavaCompletion => completed(Dialect::Java, "completed.java"),
            Translation::Lowered => {
                let Outcome { value, diagnostics } = compilation.lower();
                Ok(vec![file("lowered.fgj", &value.ok_or(diagnostics)?)])
            }
            Translation::Erasure => Erasure::new(program, derivation)
                .print()
                .map(|text| vec![file("erased.fgj", &text)]),
            Translation::Java => fgj_java::translate(program, derivation, &Default::default())
                .map(|files| files.iter().map(|java| file(&java.name, &java.text)).collect()),
        };
        files.map(Value::from).map_err(|why| vec![why])
    }
}

fn file(name: &str, text: &str) -> Value {
    json!({ "name": name, "text": text })
}
