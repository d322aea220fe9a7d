//! Writing a completion into the text of its program.

use fgj_check::Derivation;
use fgj_resolve::Resolved;
use fgj_source::{Diagnostic, Edit, Sources, Span, apply};
use fgj_syntax::ast::{self, Member, Modifier};
use fgj_types::{ClassId, Completion, MethodId};

use crate::annotator::{Annotator, Unwritable, Written};
use crate::{Java, written};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Every annotation, so that the checker alone can verify the text.
    Fgj,
    /// Java's spellings, and only what `javac` needs.
    Java,
}

/// The text of each of the user's files with its annotations inserted.
pub fn complete<'a>(
    resolved: &Resolved<'a>,
    sources: &Sources,
    typed: (&Completion<'a>, &Derivation<'a>),
    dialect: Dialect,
) -> Result<Vec<String>, Diagnostic> {
    let mut edits = edits(resolved, sources, typed, dialect)?.into_iter().peekable();
    let texts = resolved.files.iter().map(|file| {
        let in_file = std::iter::from_fn(|| edits.next_if(|edit| edit.span.file == file.id));
        apply(&sources[file.id].text, in_file.collect())
    });
    Ok(texts.collect())
}

/// The edits that [`complete`] makes, in the order of the text.
pub fn edits<'a>(
    resolved: &Resolved<'a>,
    sources: &Sources,
    (completion, derivation): (&Completion<'a>, &Derivation<'a>),
    dialect: Dialect,
) -> Result<Vec<Edit>, Diagnostic> {
    let java = (dialect == Dialect::Java).then(|| Java::new(resolved, derivation));
    let annotator = java.as_ref().map_or_else(|| Annotator::new(resolved), Annotator::in_java);
    let mut completer = Completer { annotator, completion, derivation, edits: Vec::new() };
    let own = resolved.program.classes.iter_enumerated().filter(|(_, class)| !class.in_library);
    for class in own.map(|(class, _)| Some(class)).chain([None]) {
        completer.part(class)?;
    }
    let Completer { annotator, mut edits, .. } = completer;
    if let Some(java) = &java {
        edits.splice(..0, java.imports(sources, &annotator.mentioned));
        edits.extend(java.respellings(sources));
    }
    // An insertion comes before a replacement that starts at its place.
    edits.sort_by_key(|edit| edit.span);
    Ok(edits)
}

struct Completer<'r, 'a> {
    annotator: Annotator<'r, 'a>,
    completion: &'r Completion<'a>,
    derivation: &'r Derivation<'a>,
    edits: Vec<Edit>,
}

impl Completer<'_, '_> {
    /// A class, or else the main expression. A type parameter that hides a class which is needed
    /// there gets another name: `class List<A>` becomes `class List<A1>` beside a `class A`.
    fn part(&mut self, class: Option<ClassId>) -> Result<(), Diagnostic> {
        loop {
            let written = match class {
                Some(class) => self.class(class),
                None => self.body(None),
            };
            let edits = self.annotator.take();
            match written {
                Ok(()) => {
                    self.edits.extend(edits);
                    return Ok(());
                }
                Err(Unwritable::Limit(error)) => return Err(error),
                Err(Unwritable::Hidden(declaration)) => {
                    let syntax =
                        class.and_then(|class| self.annotator.resolved.class_syntax[class]);
                    self.rename(syntax.expect("only a class has type parameters"), declaration);
                }
            }
        }
    }

    fn class(&mut self, class: ClassId) -> Written {
        self.annotator.constructor(class)?;
        self.annotator.program[class].methods.iter().try_for_each(|&method| {
            self.annotator.signature(method, self.completion.signatures[method])?;
            self.body(Some(method))
        })
    }

    fn body(&mut self, method: Option<MethodId>) -> Written {
        self.annotator.variables(method, self.derivation)?;
        self.annotator.type_arguments(method, self.completion)
    }

    fn rename(&mut self, class: &ast::Class, declaration: Span) {
        let mut types = written::Types::default();
        let owner = class.methods().find(|method| method.span.contains(declaration));
        match owner {
            Some(method) => types.member(Member::Method(method)),
            None => {
                let is_static = |m: &Member| matches!(m, Member::Method(m) if m.modifiers.has(Modifier::Static));
                types.header(class);
                class
                    .members
                    .iter()
                    .filter(|m| !is_static(m))
                    .for_each(|&member| types.member(member));
            }
        }
        let generics = ast::items(owner.map_or(class.header.generics, |method| method.generics));
        let generic = generics.iter().find(|generic| generic.name.span.start == declaration.start);
        let old = generic.expect("a type parameter is declared where it is said to be").name;

        let (names, signatures) = (&self.annotator.program.names, &self.completion.signatures);
        let is_inferred =
            |name: &str| signatures.iter().flat_map(|s| s.generics).any(|p| p.name == name);
        let mut candidates = (1u64..).map(|number| format!("{}{number}", &names[old.symbol]));
        let new = candidates.find(|name| names.get(name).is_none() && !is_inferred(name));
        let new = new.expect("there is no last name");
        let uses =
            types.finish().into_iter().map(|ty| ty.name).filter(|name| name.symbol == old.symbol);
        self.edits.extend(uses.chain([old]).map(|name| Edit::replace(name.span, &new)));
        self.annotator.renamed.insert(declaration, new);
    }
}
