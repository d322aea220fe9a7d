//! Refusing the forms that the calculus lacks.

use fgj_source::{Code, Diagnostic};
use fgj_syntax::{Extension, errors};

/// One error for each literal and `?:`, and one for all uses of any other form. `by` is what
/// asks for the calculus.
pub(crate) fn refuse<'e>(
    uses: impl IntoIterator<Item = &'e Extension>,
    by: &str,
) -> Vec<Diagnostic> {
    let (mut found, mut reported) = (Vec::new(), Vec::new());
    for &Extension { form, span } in uses {
        if let Some(&(_, position)) = reported.iter().find(|&&(name, _)| name == form.name()) {
            errors::add_use(&mut found[position], span);
            continue;
        }
        reported.extend(form.is_java().then_some((form.name(), found.len())));
        let help = match form.is_java() {
            true => format!("write it in plain FGJ, or do without {by}"),
            false => format!("use objects of your own classes, or leave out {by}"),
        };
        found.push(
            Diagnostic::new(
                Code::BeyondTheCalculus,
                format!("the paper's calculus has no {}", form.name()),
            )
            .label(span, format!("rejected by {by}"))
            .help(help),
        );
    }
    found
}
