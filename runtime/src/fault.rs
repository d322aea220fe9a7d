//! The ways in which evaluation ends without a value, and their wording.

use fgj_source::{Code, Diagnostic, Span, limits};
use fgj_syntax::{Literal, Symbol};
use fgj_term::Primitive;
use fgj_types::{ClassId, MethodId, Program, Scope, Ty};

/// Characters of a string that a message quotes.
const EXCERPT: usize = 40;

#[derive(Debug)]
pub(crate) enum Fault<'a> {
    /// After erasure the two types have no arguments.
    Cast {
        found: Ty<'a>,
        target: Ty<'a>,
        is_synthetic: bool,
    },
    Abstract {
        method: MethodId,
        receiver: ClassId,
    },
    DivisionByZero,
    NotANumber {
        text: String,
        class: &'static str,
    },
    OutOfRange {
        start: i64,
        end: i64,
        length: usize,
    },
    Thrown {
        exception: Symbol,
        message: Option<Primitive>,
    },
    OutOfFuel(u64),
    TooDeep {
        limit: usize,
        of: &'static str,
    },
    TooMuchData,
    TooLargeToPrint,
}

impl<'a> Fault<'a> {
    pub(crate) fn erased_cast(
        program: &Program<'a>,
        found: ClassId,
        target: ClassId,
        is_synthetic: bool,
    ) -> Self {
        let raw = |class| program.types.class(class, &[]);
        Fault::Cast { found: raw(found), target: raw(target), is_synthetic }
    }

    pub(crate) fn at(self, span: Span, program: &Program<'a>) -> Diagnostic {
        let located =
            |code, message: String, label: &str| Diagnostic::new(code, message).label(span, label);
        match self {
            Fault::Cast { found, target, is_synthetic } => {
                let [found, target] = [found, target].map(|ty| format!("{:.40}", program.show(ty, Scope::default())));
                let message = format!("cannot cast a value of type `{found}` to `{target}`");
                if !is_synthetic {
                    return located(Code::FailedCast, message, "this cast fails");
                }
                located(Code::FailedCast, message, "erasure put a cast here")
                    .note("an unchecked cast let the value through earlier; `fgj run --typed` stops at that one")
            }
            Fault::Abstract { method, receiver } => {
                let message = format!("the abstract method `{}` was called", program.method_name(method));
                let label = format!("the receiver has the class `{}`", program.class_name(receiver));
                located(Code::AbstractCall, message, &label)
                    .label(program[method].name.span, "this only calls itself, and so would never return")
            }
            Fault::DivisionByZero => located(Code::DivisionByZero, "division by zero".into(), "the divisor is 0"),
            Fault::NotANumber { text, class } => {
                let start: String = text.chars().take(EXCERPT).collect();
                let rest = if start.len() < text.len() { "..." } else { "" };
                let message = format!("{}{rest} is not a number of the class `{class}`", Literal::String(&start));
                located(Code::NotANumber, message, "this conversion fails")
                    .help(format!("`is{class}()` tells beforehand"))
            }
            Fault::OutOfRange { start, end, length } => {
                let message = format!("a text of length {length} has no part from {start} to {end}");
                located(Code::OutOfRange, message, "this call fails")
                    .help("the positions must lie between 0 and the length, with the start first")
            }
            Fault::Thrown { exception, message } => {
                let mut text = program.names[exception].to_owned();
                if let Some(Primitive::String(message)) = message {
                    text.extend([": ", message.as_str()]);
                }
                located(Code::Thrown, text, "thrown here")
            }
            Fault::OutOfFuel(fuel) => {
                let steps = if fuel == 1 { "step" } else { "steps" };
                located(Code::OutOfFuel, format!("no value after {fuel} {steps}"), "the next step would be here")
                    .help("allow more steps with `--fuel`")
            }
            Fault::TooDeep { limit, of } => {
                located(Code::RecursionTooDeep, format!("recursion is more than {limit} {of} deep"), "here")
                    .help("look for a missing base case, or make the recursive call the last thing that its method does")
            }
            Fault::TooMuchData => {
                let message = format!("the program holds more than {} MiB of data", limits::LIVE_DATA >> 20);
                located(Code::TooMuchData, message, "while evaluating this")
            }
            Fault::TooLargeToPrint => {
                let message = format!("the value takes more than {} MiB to write out", limits::PRINTED_VALUE >> 20);
                located(Code::ValueTooLarge, message, "the value of this")
            }
        }
    }
}

/// Makes sure that a failure points at the user's text. Tail calls can leave only places in the
/// library, and then the main expression is the one call that is known to have led there.
pub(crate) fn anchored(failure: Diagnostic, main: Span, program: &Program) -> Diagnostic {
    let library = || program.classes.iter().filter(|class| class.in_library).filter_map(|c| c.span);
    if failure.labels.iter().all(|label| library().any(|span| span.file == label.span.file)) {
        return failure.label(main, "while evaluating the main expression");
    }
    failure
}
