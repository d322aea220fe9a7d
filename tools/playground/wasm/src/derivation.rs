//! A method's typing derivation: the tree that `fgj derive` prints.

use serde_json::{Value, json};

use crate::Answer;
use crate::subject::Subject;

impl Subject<'_, '_> {
    pub fn derivation(&self, method: &str) -> Answer {
        let tree = self.analysis.compilation.derive(self.typed()?, self.method_named(method)?);
        let inferences = tree.nodes.iter().map(|node| {
            json!({
                "rule": node.rule,
                "judgement": node.judgement,
                "range": node.span.map(|span| self.places.range(span)),
                "premises": node.premises,
            })
        });
        Ok(json!({
            "environments": tree.environments,
            "inferences": Value::from_iter(inferences),
            "text": tree.text(),
            "latex": tree.latex(),
        }))
    }
}
