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
    GuessedEncoding = "W0001", Warning;
    NotKept = "W0002", Warning;

    // Syntax
    Syntax = "E0101", Error;
    InvalidLiteral = "E0102", Error;
    SecondMain = "E0103", Error;
    MissingReturn = "E0104", Error;
    Modifier = "E0105", Error;
    Operator = "E0106", Error;
    Interface = "E0107", Error;
    LocalVariable = "E0108", Error;
    Assignment = "E0109", Error;
    Statement = "E0110", Error;
    MethodWithoutBody = "E0111", Error;
    JavaFeature = "E0112", Error;
    Unreachable = "E0113", Error;

    // Names and class headers
    UnknownClass = "E0201", Error;
    UnknownVariable = "E0202", Error;
    UnknownMember = "E0203", Error;
    UnknownImport = "E0204", Error;
    DuplicateName = "E0205", Error;
    ImportClash = "E0206", Error;
    Overloading = "E0207", Error;
    FieldShadowing = "E0208", Error;
    InheritanceCycle = "E0209", Error;
    TypeArgumentCount = "E0210", Error;
    ArgumentCount = "E0211", Error;
    OverrideArity = "E0212", Error;
    NotAClass = "E0213", Error;
    NativeClass = "E0214", Error;
    NonCanonicalConstructor = "E0215", Error;
    MisnamedConstructor = "E0216", Error;
    MissingThis = "E0217", Error;
    Null = "E0218", Error;
    PrimitiveType = "E0219", Error;
    BeyondTheCalculus = "E0220", Error;
    NotACompletion = "E0222", Error;
    MissingImplementation = "E0223", Error;
    ConflictingDefaults = "E0224", Error;
    TwoInstantiations = "E0225", Error;
    AbstractCreation = "E0226", Error;
    NotOverridable = "E0227", Error;
    NothingOverridden = "E0228", Error;
    PrivateConstructor = "E0229", Error;
    MisspeltOverride = "W0201", Warning;

    // The FGJ typing rules
    MissingAnnotation = "E0301", Error;
    BoundViolated = "E0302", Error;
    NoSuchField = "E0303", Error;
    NoSuchMethod = "E0304", Error;
    WrongArgumentCount = "E0305", Error;
    WrongTypeArgumentCount = "E0306", Error;
    WrongArgument = "E0307", Error;
    WrongResult = "E0308", Error;
    InvalidOverride = "E0309", Error;
    NotACondition = "E0310", Error;
    CastOutsideFgj = "E0311", Error;
    WrongOperand = "E0312", Error;
    BadLambda = "E0313", Error;
    WrongLocal = "E0314", Error;
    PrivateMember = "E0315", Error;
    BadBound = "E0316", Error;
    StupidCast = "W0301", Warning;
    UncheckedCast = "W0302", Warning;
    ImpossibleCast = "W0303", Warning;

    // Inference
    TypeConflict = "E0401", Error;
    PolymorphicRecursion = "E0402", Error;
    RecursionAcrossClasses = "E0403", Error;

    // Evaluation
    FailedCast = "E0501", Failure;
    AbstractCall = "E0502", Failure;
    DivisionByZero = "E0503", Failure;
    NotANumber = "E0504", Failure;
    Thrown = "E0505", Failure;
    OutOfRange = "E0506", Failure;

    // Limits
    Timeout = "L0001", Limit;
    TypeTooLarge = "L0002", Limit;
    SearchTooDeep = "L0003", Limit;
    FileTooLarge = "L0201", Limit;
    OutOfMemory = "L0202", Limit;
    NestingTooDeep = "L0101", Limit;
    HierarchyTooDeep = "L0102", Limit;
    CompletionTooLarge = "L0103", Limit;
    OutOfFuel = "L0501", Limit;
    RecursionTooDeep = "L0502", Limit;
    TooMuchData = "L0503", Limit;
    ValueTooLarge = "L0504", Limit;
    TooLargeForJava = "L0505", Limit;
    NeedsBridge = "L0506", Limit;

    // Faults of the compiler
    Internal = "B0001", Bug;
}
