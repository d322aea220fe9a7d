//! All that the compiler knows about one version of a program, errors or not.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fgj_driver::{Bump, Compilation, Typed};
use fgj_source::{Budget, Diagnostic, FileId, Severity, Sources, Span};
use fgj_types::{Completion, MethodId, Program, Signature};

use crate::document::Document;
use crate::features::Occurrence;
use crate::workspace::File;

/// How many typings of a method are looked for.
const MOST_TYPINGS: usize = 8;

/// The work was given up, as a newer message makes it pointless.
pub(crate) struct Outdated;

/// How inference is to be run.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'e> {
    pub strict: bool,
    pub timeout: Duration,
    /// Is asked now and then.
    pub is_outdated: &'e dyn Fn() -> bool,
}

impl Effort<'_> {
    fn spend<T>(self, work: impl FnOnce(fgj_driver::Options) -> T) -> Result<T, Outdated> {
        let cancelled = AtomicBool::new(false);
        let watch = |_: &str| cancelled.store((self.is_outdated)(), Ordering::Relaxed);
        let budget = Budget {
            deadline: Instant::now().checked_add(self.timeout),
            cancelled: Some(&cancelled),
            progress: Some(&watch),
            ..Budget::default()
        };
        let result = work(fgj_driver::Options { strict: self.strict, budget, ..<_>::default() });
        if cancelled.load(Ordering::Relaxed) { Err(Outdated) } else { Ok(result) }
    }
}

self_cell::self_cell! {
    /// A model together with the arena that it lives in.
    pub(crate) struct Analysis {
        owner: Bump,
        #[not_covariant]
        dependent: Model,
    }
}

impl Analysis {
    pub fn of(files: Vec<Rc<File>>, effort: Effort) -> Result<Self, Outdated> {
        Self::try_new(Bump::new(), |arena| Model::new(arena, files, None, effort))
    }

    pub fn is_of(&self, files: &[Rc<File>]) -> bool {
        self.with_dependent(|_, model| {
            model.files.iter().map(|(_, file)| Rc::as_ptr(file)).eq(files.iter().map(Rc::as_ptr))
        })
    }
}

pub(crate) struct Model<'a> {
    /// The user's files.
    pub files: Vec<(FileId, Rc<File>)>,
    pub compilation: Compilation<'a>,
    /// If inference gave up, this has only what follows from the written types.
    pub typed: Typed<'a>,
    pub gave_up: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub occurrences: OnceCell<Vec<Occurrence>>,
}

impl<'a> Model<'a> {
    /// `trial` gives one of the files, by its position, another text than it has.
    pub fn new(
        arena: &'a Bump,
        files: Vec<Rc<File>>,
        trial: Option<(usize, &str)>,
        effort: Effort,
    ) -> Result<Self, Outdated> {
        let mut sources = Sources::default();
        let add = |(position, file): (usize, Rc<File>)| {
            let text =
                trial.filter(|&(at, _)| at == position).map_or(&*file.document.text, |t| t.1);
            (sources.add(file.document.name(), text), file)
        };
        let files = files.into_iter().enumerate().map(add).collect();
        let options = fgj_resolve::Options { strict: effort.strict, expression: None };
        let compilation = Compilation::new(arena, sources, options);
        let analysis = effort.spend(|options| compilation.analyze(options))?;
        let gave_up = analysis.typed.is_none();
        let typed = analysis.typed.unwrap_or_else(|| as_written(compilation.program()));
        let diagnostics = analysis.diagnostics;
        Ok(Self { files, compilation, typed, gave_up, diagnostics, occurrences: OnceCell::new() })
    }

    pub fn program(&self) -> &Program<'a> {
        self.compilation.program()
    }

    /// A file of the library has none.
    pub fn document(&self, id: FileId) -> Option<&Document> {
        self.files.iter().find(|(known, _)| *known == id).map(|(_, file)| &file.document)
    }

    /// The method whose declaration has `place` in it.
    pub fn method_at(&self, place: Span) -> Option<MethodId> {
        self.program().methods.position(|method| contains(method.span, place))
    }

    /// The maximal typings of a method besides the inferred one. A program with an error has none,
    /// as a typing must extend to the whole program.
    pub fn other_typings(
        &self,
        method: MethodId,
        effort: Effort,
    ) -> Result<Vec<Signature<'a>>, Outdated> {
        let (program, completion) = (self.program(), &self.typed.completion);
        let has_error = self.diagnostics.iter().any(|found| found.severity() != Severity::Warning);
        if has_error || program[method].written.is_full() {
            return Ok(Vec::new());
        }
        let found = effort.spend(|options| {
            fgj_infer::typings(program, completion, &[method], MOST_TYPINGS, options.into())
        })?;
        let all = found.into_iter().flatten().flat_map(|typings| typings.signatures);
        Ok(all.filter(|&signature| signature != completion.signatures[method]).collect())
    }
}

fn as_written<'a>(program: &Program<'a>) -> Typed<'a> {
    let completion = Completion::start(program);
    let derivation = fgj_check::check(program, &completion, <_>::default()).derivation;
    Typed { completion, derivation }
}

/// The ends count, as a cursor just after a name is still on it.
pub(crate) fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
