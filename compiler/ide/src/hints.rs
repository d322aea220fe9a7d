//! Inline hints: the types that are inferred, where they would be written.

use fgj_rewrite::Annotator;
use fgj_source::{Edit, Span};
use fgj_types::MethodId;

use crate::Analysis;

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

impl<'a> Analysis<'a> {
    /// The hints within `range`, in the order of the text.
    pub fn hints(&self, range: Span, with_type_arguments: bool) -> Vec<Hint> {
        let mut hints = self.annotate(range.file, |mut annotator| {
            let mut hints = self.insertions(&mut annotator, range, with_type_arguments);
            // The place before a local is taken by `var`, so a variable's type comes after it.
            for variable in self.variables(range).into_iter().filter(|v| !v.is_written) {
                let ty = annotator.spelling(variable.ty, variable.scope, variable.name);
                hints
                    .extend(ty.map(|ty| hint(Edit::after(variable.name, format!(": {ty}")), None)));
            }
            hints
        });
        hints.retain(|hint| range.contains(hint.at));
        hints.sort_by_key(|hint| hint.at);
        hints
    }

    /// What a completion would insert. An annotation that can't be written out gets no hint, which is
    /// no reason to show none.
    fn insertions(
        &self,
        annotator: &mut Annotator<'_, 'a>,
        range: Span,
        with_type_arguments: bool,
    ) -> Vec<Hint> {
        let (program, completion, mut hints) = (self.program(), &self.typed.completion, Vec::new());
        let mut add = |edits: Vec<Edit>, signature_of| {
            let insertions = edits.into_iter().filter(|edit| edit.span.range().is_empty());
            hints.extend(insertions.map(|edit| hint(edit, signature_of)));
        };
        for (class, _) in self.classes().filter(|(_, syntax)| range.touches(syntax.span)) {
            let _ = annotator.constructor(class);
        }
        add(annotator.take(), None);
        let methods =
            program.methods.indices().filter(|&method| range.touches(program[method].span));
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
        hints
    }
}

fn hint(edit: Edit, signature_of: Option<MethodId>) -> Hint {
    let text = edit.text.trim_end();
    let label = match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    };
    Hint { at: edit.span, label, is_padded: text.len() < edit.text.len(), signature_of }
}
