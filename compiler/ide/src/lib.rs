//! What an editor asks of a program, for the language server and the playground alike.
//!
//! An [`Analysis`] is of one version of the program, and each feature is a method of it in a file of
//! its own. Places are [`Span`](fgj_source::Span)s, and a cursor is an empty one. Nothing here knows
//! a protocol, starts a thread, reads a clock or touches a file: whatever may take long is given a
//! [`Budget`](fgj_source::Budget) by the caller.

mod all_types;
mod analysis;
mod calls;
mod completion;
mod fixes;
mod hints;
mod hover;
mod names;
mod navigation;
mod occurrences;
mod places;
mod probe;
mod reasons;
mod rename;
mod show;
mod symbols;
mod typings;

pub use analysis::{Analysis, Cancelled, Snapshot};
pub use calls::{Call, Callee};
pub use completion::Candidate;
pub use fixes::Fix;
pub use hints::Hint;
pub use hover::{Block, Hover};
pub use names::Names;
pub use navigation::Reference;
pub use symbols::{Kind, Symbol, outline};
pub use typings::{Typing, Typings};

/// Why a change can't be made, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub String);
