//! All that the compiler knows about one version of a program, errors or not.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use fgj_driver::{Bump, Compilation, Earlier, Options, Typed, Why};
use fgj_rewrite::{Annotator, Dialect, Java};
use fgj_source::{Budget, Code, Diagnostic, Edit, Exhausted, FileId, Severity, Sources, apply};
use fgj_types::{Completion, MethodId, Program, Scope};
use rustc_hash::FxHashMap;

use crate::occurrences::Occurrence;
use crate::typings::Typings;

/// The work was given up, as its budget says that the answer is no longer wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl Cancelled {
    pub(crate) fn check(budget: Budget) -> Result<(), Cancelled> {
        if budget.check(String::new) == Err(Exhausted::Cancelled) { Err(Cancelled) } else { Ok(()) }
    }
}

self_cell::self_cell! {
    struct InArena {
        owner: Bump,
        #[not_covariant]
        dependent: Analysis,
    }
}

/// An analysis together with the arena that it lives in, to keep from one request to the next.
pub struct Snapshot(InArena);

impl Snapshot {
    pub fn new(sources: Sources, options: Options) -> Result<Self, Cancelled> {
        InArena::try_new(Bump::new(), |arena| Analysis::new(arena, sources, options)).map(Self)
    }

    /// A later version of the program, in which what the edits have left alone keeps its types. Those
    /// need not be the default ones until [`Self::infer_afresh`].
    pub fn draft(&self, sources: Sources, options: Options) -> Result<Self, Cancelled> {
        let draft = InArena::try_new(Bump::new(), |arena| {
            self.with(|Analysis { compilation, typed, .. }| {
                let earlier = Earlier { compilation, completion: &typed.completion };
                Analysis::after(arena, sources, Some(earlier), options)
            })
        });
        draft.map(Self)
    }

    /// Makes a draft what [`Self::new`] gives. If it is cancelled, it stays a draft.
    pub fn infer_afresh(&mut self, options: Options) -> Result<(), Cancelled> {
        self.0.with_dependent_mut(|_, analysis| {
            let fgj_driver::Analysis { typed, diagnostics } =
                analyze(&analysis.compilation, None, options)?;
            (analysis.gave_up, analysis.diagnostics) = (typed.is_none(), diagnostics);
            analysis.typed = typed.unwrap_or_else(|| as_written(analysis.program()));
            (analysis.occurrences, analysis.listed, analysis.explained) = <_>::default();
            Ok(())
        })
    }

    pub fn with<T>(&self, ask: impl for<'a> FnOnce(&Analysis<'a>) -> T) -> T {
        self.0.with_dependent(|_, analysis| ask(analysis))
    }
}

pub struct Analysis<'a> {
    pub compilation: Compilation<'a>,
    /// Has the error type wherever an error is in the way. If inference gave up, it has only what
    /// follows from the written types.
    pub typed: Typed<'a>,
    pub gave_up: bool,
    /// What `fgj check` reports, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    pub(crate) strict: bool,
    pub(crate) occurrences: OnceCell<Vec<Occurrence>>,
    pub(crate) listed: RefCell<FxHashMap<MethodId, Typings>>,
    pub(crate) explained: RefCell<FxHashMap<MethodId, Rc<Why>>>,
}

impl<'a> Analysis<'a> {
    /// Parses, infers and checks. The files keep their ids, and the library's are added after them.
    pub fn new(arena: &'a Bump, sources: Sources, options: Options) -> Result<Self, Cancelled> {
        Self::after(arena, sources, None, options)
    }

    fn after(
        arena: &'a Bump,
        sources: Sources,
        earlier: Option<Earlier>,
        options: Options,
    ) -> Result<Self, Cancelled> {
        let compilation = compile(arena, sources, options.strict);
        let fgj_driver::Analysis { typed, diagnostics } = analyze(&compilation, earlier, options)?;
        Ok(Self::of(compilation, typed, diagnostics, options.strict))
    }

    /// The same program after some edits.
    pub(crate) fn edited<'e>(
        &self,
        arena: &'e Bump,
        edits: &[Edit],
        budget: Budget,
    ) -> Result<Analysis<'e>, Cancelled> {
        let (mut sources, strict) = (Sources::default(), self.strict);
        for id in self.sources().ids().filter(|&id| !self.is_library(id)) {
            let own = edits.iter().filter(|edit| edit.span.file == id).cloned().collect();
            sources.add(&self.sources()[id].name, apply(&self.sources()[id].text, own));
        }
        // Inference that has given up on the program would do so again, while the user waits.
        if self.gave_up {
            return Ok(Analysis::without_inference(arena, sources, strict));
        }
        Analysis::new(arena, sources, Options { strict, budget, ..<_>::default() })
    }

    /// Knows only the names, and what follows from the written types.
    pub(crate) fn without_inference(arena: &'a Bump, sources: Sources, strict: bool) -> Self {
        let compilation = compile(arena, sources, strict);
        let diagnostics = compilation.resolved.diagnostics.clone();
        Self::of(compilation, None, diagnostics, strict)
    }

    fn of(
        compilation: Compilation<'a>,
        typed: Option<Typed<'a>>,
        diagnostics: Vec<Diagnostic>,
        strict: bool,
    ) -> Self {
        let gave_up = typed.is_none();
        let typed = typed.unwrap_or_else(|| as_written(compilation.program()));
        let (occurrences, listed, explained) = <_>::default();
        Self { compilation, typed, gave_up, diagnostics, strict, occurrences, listed, explained }
    }

    pub fn program(&self) -> &Program<'a> {
        self.compilation.program()
    }

    pub fn sources(&self) -> &Sources {
        &self.compilation.sources
    }

    pub fn is_library(&self, file: FileId) -> bool {
        self.compilation.resolved.files.binary_search_by_key(&file, |own| own.id).is_err()
    }

    /// The spellings that types are written in.
    pub(crate) fn dialect(&self, file: FileId) -> Dialect {
        if fgj_source::has_extension(&self.sources()[file].name, "java") {
            Dialect::Java
        } else {
            Dialect::Fgj
        }
    }

    /// Lends an annotator for the dialect of `file`.
    pub(crate) fn annotate<T>(&self, file: FileId, work: impl FnOnce(Annotator<'_, 'a>) -> T) -> T {
        let resolved = &self.compilation.resolved;
        match self.dialect(file) {
            Dialect::Fgj => work(Annotator::new(resolved)),
            Dialect::Java => work(Annotator::in_java(&Java::new(resolved, &self.typed.derivation))),
        }
    }

    pub fn has_error(&self) -> bool {
        self.diagnostics.iter().any(|found| found.severity() != Severity::Warning)
    }

    /// Whether the checker has refused what was inferred.
    pub fn has_bug(&self) -> bool {
        self.diagnostics.iter().any(|found| found.code == Code::Internal)
    }

    pub(crate) fn scope_of(&self, method: MethodId) -> Scope<'a> {
        let program = self.program();
        program.scope(program[method].class, self.typed.completion.signatures[method].generics)
    }
}

fn compile(arena: &Bump, sources: Sources, strict: bool) -> Compilation<'_> {
    Compilation::new(arena, sources, fgj_resolve::Options { strict, ..<_>::default() })
}

fn analyze<'a>(
    compilation: &Compilation<'a>,
    earlier: Option<Earlier>,
    options: Options,
) -> Result<fgj_driver::Analysis<'a>, Cancelled> {
    let analysis = compilation.analyze_after(earlier, options);
    if analysis.typed.is_none() {
        Cancelled::check(options.budget)?;
    }
    Ok(analysis)
}

fn as_written<'a>(program: &Program<'a>) -> Typed<'a> {
    let completion = Completion::start(program);
    let derivation = fgj_check::check(program, &completion, <_>::default()).derivation;
    Typed { completion, derivation }
}
