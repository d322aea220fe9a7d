//! The stable code of every diagnostic. A code keeps its meaning for good and is never reused.

use crate::Severity;

macro_rules! codes {
    ($($name:ident = $text:literal, $severity:ident;)*) => {
        /// A kind of diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$name => $text,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$name => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    // Files and the command line
    Unreadable = "E0001", Usage;
    NotText = "E0002", Usage;
    Unwritable = "E0003", Usage;
    BadArgument = "E0004", Usage;

    // Syntax
    Syntax = "E0101", Error;

    // Names and class headers
    UnknownClass = "E0201", Error;

    // The FGJ typing rules
    MissingAnnotation = "E0301", Error;

    // Inference
    TypeConflict = "E0401", Error;
    PolymorphicRecursion = "E0402", Error;
    RecursionAcrossClasses = "E0403", Error;

    // Evaluation
    FailedCast = "E0501", Failure;

    // Limits
    Timeout = "L0001", Limit;
    TypeTooLarge = "L0002", Limit;
    SearchTooDeep = "L0003", Limit;

    // Faults of the compiler
    Internal = "B0001", Bug;
}
