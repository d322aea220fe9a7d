//! The outcome of a round trip, and how it is printed.

use std::fmt::{self, Display, Formatter};

use fgj_driver::Compilation;
use fgj_source::Diagnostic;
use fgj_types::{MethodId, Signature};

use crate::{Cycle, Edge};

/// A type is cut short after this many names.
const SHOWN: usize = 200;

pub struct Report<'a> {
    pub methods: Vec<(MethodId, Verdict<'a>)>,
    /// Why there is no completion when every signature is stripped at once, if there is none. An
    /// error is what ended the trip early, such as a limit, and then some methods may be missing.
    pub whole: Result<Option<Loss<'a>>, Diagnostic>,
}

/// How a method's typings compare with its written signature.
#[derive(Debug)]
pub enum Verdict<'a> {
    Equivalent,
    MoreGeneral(Signature<'a>),
    /// The search gave up on whether the written one covers it too.
    AtLeastAsGeneral(Signature<'a>),
    NotRecovered {
        preferred: Option<Signature<'a>>,
        loss: Loss<'a>,
    },
}

#[derive(Clone, Debug)]
pub enum Loss<'a> {
    PolymorphicRecursion(Cycle<'a>),
    /// There is no completion, and inference says this.
    Rejected(String),
    /// The list of typings was cut at this length.
    NotAmongFirst(usize),
    NotCovered,
    /// The search gave up on whether one of its typings is as general.
    Undecided,
}

impl<'a> Report<'a> {
    pub fn show(&self, compilation: &Compilation<'a>) -> impl Display {
        fmt::from_fn(move |f| {
            let writer = Writer { compilation };
            let mut counts = [0; 3];
            for (method, verdict) in &self.methods {
                writer.verdict(f, *method, verdict)?;
                counts[match verdict {
                    Verdict::Equivalent => 0,
                    Verdict::MoreGeneral(_) | Verdict::AtLeastAsGeneral(_) => 1,
                    Verdict::NotRecovered { .. } => 2,
                }] += 1;
            }
            let [equivalent, general, lost] = counts;
            let gap = if self.methods.is_empty() { "" } else { "\n" };
            writeln!(
                f,
                "{gap}{equivalent} equivalent, {general} more general, {lost} not recovered"
            )?;
            let Ok(whole) = &self.whole else { return Ok(()) };
            write!(f, "with every signature stripped at once: ")?;
            match whole {
                None => writeln!(f, "completed"),
                Some(loss) => write!(f, "not completed, ").and_then(|()| writer.loss(f, loss)),
            }
        })
    }
}

struct Writer<'w, 'a> {
    compilation: &'w Compilation<'a>,
}

impl<'a> Writer<'_, 'a> {
    fn verdict(&self, f: &mut Formatter, method: MethodId, verdict: &Verdict<'a>) -> fmt::Result {
        let program = self.compilation.program();
        write!(f, "{}: ", program.method_name(method))?;
        let inferred = match verdict {
            Verdict::Equivalent => return writeln!(f, "equivalent"),
            Verdict::MoreGeneral(typing) => writeln!(f, "more general").map(|()| Some(*typing))?,
            Verdict::AtLeastAsGeneral(typing) => {
                writeln!(f, "at least as general; a limit hides whether it is more so")?;
                Some(*typing)
            }
            Verdict::NotRecovered { preferred, loss } => {
                write!(f, "not recovered, ")?;
                self.loss(f, loss).map(|()| *preferred)?
            }
        };
        let show = |signature| program.show_signature(program[method].class, signature);
        writeln!(
            f,
            "  written   {:.SHOWN$}",
            show(program[method].written.signature(&program.types))
        )?;
        inferred
            .into_iter()
            .try_for_each(|typing| writeln!(f, "  inferred  {:.SHOWN$}", show(typing)))
    }

    fn loss(&self, f: &mut Formatter, loss: &Loss<'a>) -> fmt::Result {
        match loss {
            Loss::PolymorphicRecursion(cycle) => {
                writeln!(f, "because of polymorphic recursion")?;
                let labels = ["cycle"].into_iter().chain(std::iter::repeat(""));
                cycle.iter().zip(labels).try_for_each(|(edge, label)| self.edge(f, label, edge))
            }
            Loss::Rejected(message) => writeln!(f, "because inference fails: {message}"),
            Loss::NotAmongFirst(limit) => {
                writeln!(f, "as none of its first {limit} typings is as general")
            }
            Loss::Undecided => writeln!(f, "as a limit hides whether a typing is as general"),
            Loss::NotCovered => writeln!(f, "as none of its typings is as general"),
        }
    }

    /// `C.m --[Ū / X̄]--> D.n`, as the paper labels an edge.
    fn edge(&self, f: &mut Formatter, label: &str, edge: &Edge<'a>) -> fmt::Result {
        let program = self.compilation.program();
        let generics = |method: MethodId| program[method].written.generics.unwrap_or_default();
        let scope = program.scope(program[edge.caller].class, generics(edge.caller));
        let args: Vec<_> = edge
            .type_args
            .iter()
            .map(|&ty| format!("{:.SHOWN$}", program.show(ty, scope)))
            .collect();
        let params: Vec<_> = generics(edge.callee).iter().map(|generic| generic.name).collect();
        let substitution = match args.is_empty() {
            true => String::new(),
            false => format!("[{} / {}]", args.join(", "), params.join(", ")),
        };
        let (caller, callee) = (program.method_name(edge.caller), program.method_name(edge.callee));
        let place = self.compilation.sources.location(edge.span);
        writeln!(f, "  {label:<9} {caller} --{substitution}--> {callee}  at {place}")
    }
}
