//! The round trip: strip an FGJ program, infer, and compare with what was written.
//!
//! A method and its overrides share their parameter types, so they are stripped together, as a
//! *family*. The other signatures stay, which makes each verdict one about that family alone.

mod instantiation;
mod report;
mod strip;

use std::collections::BTreeMap;

use fgj_driver::{Compilation, Options, Outcome, Typed};
use fgj_infer::{Coverage, covers};
use fgj_source::{Diagnostic, Severity};
use fgj_types::{MethodId, Signature};

pub use instantiation::{Cycle, Edge, Multigraph};
pub use report::{Loss, Report, Verdict};

/// The lengths at which a method's list of typings is cut, tried in turn. A list may have no end,
/// and its cost is quadratic in its length.
const LIMITS: [usize; 3] = [16, 256, 5000];

/// Verifies the program and takes it round. The class table is left without annotations in its bodies.
pub fn roundtrip<'a>(compilation: &mut Compilation<'a>, options: Options) -> Outcome<Report<'a>> {
    compilation.verify(options.strict).and_then(|derivation| {
        let program = &mut compilation.resolved.program;
        let graph = Multigraph::new(program, &derivation);
        strip::bodies(program);

        let mut families = BTreeMap::<MethodId, Vec<MethodId>>::new();
        for (method, &family) in program.families().iter_enumerated() {
            if !program[program[method].class].in_library && !program[method].is_synthetic {
                families.entry(family).or_default().push(method);
            }
        }
        let mut trip = Trip { compilation, options, graph, written: derivation.signatures.raw };
        let mut methods = Vec::new();
        let each = families.values().try_for_each(|family| {
            methods.extend(trip.without_signatures(family, |trip| trip.recover(family))?);
            Ok(())
        });
        methods.sort_by_key(|&(method, _)| method);

        let all: Vec<MethodId> = families.into_values().flatten().collect();
        let whole = each.and_then(|()| trip.without_signatures(&all, |trip| trip.infer(&all)));
        Ok(Report { methods, whole: whole.map(Result::err) })
    })
}

struct Trip<'t, 'a> {
    compilation: &'t mut Compilation<'a>,
    options: Options<'t>,
    graph: Multigraph<'a>,
    /// By method.
    written: Vec<Signature<'a>>,
}

impl<'a> Trip<'_, 'a> {
    fn without_signatures<T>(&mut self, methods: &[MethodId], work: impl FnOnce(&Self) -> T) -> T {
        let program = &mut self.compilation.resolved.program;
        let written: Vec<_> = methods.iter().map(|&m| strip::signature(program, m)).collect();
        let result = work(self);
        for (&method, written) in methods.iter().zip(written) {
            self.compilation.resolved.program.methods[method].written = written;
        }
        result
    }

    /// The completion, or why there is none. Only a limit or a fault of the compiler is an error.
    fn infer(&self, stripped: &[MethodId]) -> Result<Result<Typed<'a>, Loss<'a>>, Diagnostic> {
        let Outcome { value, diagnostics } = self.compilation.infer(self.options);
        let worst = diagnostics.into_iter().rev().max_by_key(Diagnostic::severity);
        match (value, worst) {
            (Some(typed), _) => Ok(Ok(typed)),
            (None, Some(error)) if error.severity() == Severity::Error => {
                Ok(Err(self.loss(stripped, Loss::Rejected(error.message))))
            }
            (None, worst) => Err(worst.expect("an outcome without a value has a diagnostic")),
        }
    }

    fn recover(&self, family: &[MethodId]) -> Result<Vec<(MethodId, Verdict<'a>)>, Diagnostic> {
        let typed = self.infer(family)?;
        let verdict = |method: MethodId| match &typed {
            Ok(typed) => self.compare(family, method, typed),
            Err(loss) => Ok(Verdict::NotRecovered { preferred: None, loss: loss.clone() }),
        };
        family.iter().map(|&method| Ok((method, verdict(method)?))).collect()
    }

    fn compare(
        &self,
        family: &[MethodId],
        method: MethodId,
        typed: &Typed<'a>,
    ) -> Result<Verdict<'a>, Diagnostic> {
        let (program, written) = (self.compilation.program(), self.written[method.index()]);
        let covers = |general, specific| covers(program, program[method].class, general, specific);
        let mut is_undecided = false;
        let mut judge = |&typing: &Signature<'a>| {
            let coverage = covers(typing, written);
            is_undecided |= coverage == Coverage::Unknown;
            (coverage == Coverage::Yes).then(|| match covers(written, typing) {
                Coverage::Yes => Verdict::Equivalent,
                Coverage::No => Verdict::MoreGeneral(typing),
                Coverage::Unknown => Verdict::AtLeastAsGeneral(typing),
            })
        };
        let preferred = typed.completion.signatures[method];
        if let Some(verdict) = judge(&preferred) {
            return Ok(verdict);
        }
        let mut loss = Loss::NotCovered;
        for limit in LIMITS {
            let typings = self.options.typings(program, &typed.completion, &[method], limit)?;
            if let Some(verdict) = typings.iter().flat_map(|t| &t.signatures).find_map(&mut judge) {
                return Ok(verdict);
            }
            let cut = typings.iter().find(|t| t.cut_short).map(|t| t.signatures.len());
            loss = cut.map_or(Loss::NotCovered, Loss::NotAmongFirst);
            if cut != Some(limit) {
                break;
            }
        }
        let loss = if is_undecided { Loss::Undecided } else { loss };
        Ok(Verdict::NotRecovered { preferred: Some(preferred), loss: self.loss(family, loss) })
    }

    /// Polymorphic recursion among the stripped methods explains any loss.
    fn loss(&self, stripped: &[MethodId], otherwise: Loss<'a>) -> Loss<'a> {
        let cycle = self.graph.polymorphic_cycle(self.compilation.program(), stripped);
        cycle.map_or(otherwise, Loss::PolymorphicRecursion)
    }
}
