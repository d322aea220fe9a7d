//! Inline hints: the types that are inferred, where they would be written.

use fgj_rewrite::Annotator;
use fgj_source::{Edit, Span};
use fgj_types::MethodId;

use crate::{Analysis, show};

/// Characters in one label.
const LONGEST: usize = 80;

#[derive(Clone, Debug)]
pub struct Hint {
    /// An empty span.
    pub at: Span,
    /// It is cut short if it is huge.
    pub label: String,
    /// Whether a space belongs after the label.
    pub is_padded: bool,
    /// The method whose signature it is a part of.
    pub signature_of: Option<MethodId>,
}

impl Analysis<'_> {
    /// The hints within `range`, in the order of the text.
    pub fn hints(&self, range: Span, with_type_arguments: bool) -> Vec<Hint> {
        let (resolved, completion) = (&self.compilation.resolved, &self.typed.completion);
        let program = self.program();

        // An annotation that can't be written out gets no hint, which is no reason to show none.
        let (mut annotator, mut hints) = (Annotator::new(resolved), Vec::new());
        let mut add = |edits: Vec<Edit>, signature_of| {
            let inside = edits.into_iter().filter(|edit| range.contains(edit.span));
            hints.extend(inside.map(|edit| hint(edit, signature_of)));
        };
        for (class, syntax) in resolved.class_syntax.iter_enumerated() {
            if syntax.is_some_and(|syntax| range.touches(syntax.span)) {
                let _ = annotator.constructor(class);
            }
        }
        add(annotator.take(), None);
        let methods = program
            .methods
            .indices()
            .filter(|&m| range.touches(program[m].span) && !program[m].is_synthetic);
        let main = program.main.filter(|main| range.touches(main.span)).map(|_| None);
        for body in methods.map(Some).chain(main) {
            if let Some(method) = body {
                let _ = annotator.signature(method, completion.signatures[method]);
                add(annotator.take(), body);
            }
            if with_type_arguments {
                let _ = annotator.type_arguments(body, completion);
                add(annotator.take(), None);
            }
        }
        for variable in self.variables(range) {
            if !variable.is_written && range.contains(variable.name) {
                let ty = show::ty(program, variable.ty, variable.scope);
                // The place of a local's type is taken by `var`.
                hints.push(match variable.is_local {
                    true => hint(Edit::after(variable.name, format!(": {ty}")), None),
                    false => hint(Edit::before(variable.name, format!("{ty} ")), None),
                });
            }
        }
        hints.sort_by_key(|hint| hint.at);
        hints
    }
}

fn hint(edit: Edit, signature_of: Option<MethodId>) -> Hint {
    let text = edit.text.trim_end();
    let label = match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    };
    Hint { label, is_padded: text.len() < edit.text.len(), at: edit.span, signature_of }
}
