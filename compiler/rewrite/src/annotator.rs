//! Writing types, and inserting them into signatures.

use fgj_resolve::Resolved;
use fgj_source::{Code, Diagnostic, Edit, FileId, Sources, Span, limits};
use fgj_syntax::ast;
use fgj_types::{ClassId, MethodId, Program, Scope, Signature, Ty, TyKind, TypeParam};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Java;
use crate::java::Slot;

/// Collects the insertions for the parts of a program, up to a limit on their total size. An
/// annotation that has an error in it is left out.
pub struct Annotator<'r, 'a> {
    pub(crate) resolved: &'r Resolved<'a>,
    pub(crate) program: &'r Program<'a>,
    pub(crate) java: Option<&'r Java<'r, 'a>>,
    pub(crate) edits: Vec<Edit>,
    /// The annotation being written.
    text: String,
    /// How many more bytes may be written.
    room: usize,
    scope: Scope<'a>,
    /// The new names of some type parameters, by the places of their declarations.
    pub(crate) renamed: FxHashMap<Span, String>,
    /// The classes that each file's annotations name. Only Java needs them, for its imports.
    pub(crate) mentioned: FxHashSet<(FileId, ClassId)>,
}

/// Why an annotation can't be written.
#[derive(Debug)]
pub enum Unwritable {
    /// It needs a class that has the name of the type parameter declared here.
    Hidden(Span),
    Limit(Diagnostic),
}

pub(crate) type Written = Result<(), Unwritable>;

impl<'r, 'a> Annotator<'r, 'a> {
    pub fn new(resolved: &'r Resolved<'a>) -> Self {
        Self {
            resolved,
            program: &resolved.program,
            java: None,
            edits: Vec::new(),
            text: String::new(),
            room: limits::COMPLETION_SIZE,
            scope: Scope::default(),
            renamed: FxHashMap::default(),
            mentioned: FxHashSet::default(),
        }
    }

    /// Writes in Java's spellings, and only what `javac` can't find.
    pub fn in_java(java: &'r Java<'r, 'a>) -> Self {
        Self { java: Some(java), ..Self::new(java.resolved) }
    }

    /// The insertions since the last call.
    pub fn take(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    /// The parameter types of the constructor, if `class` has the canonical one written.
    pub fn constructor(&mut self, class: ClassId) -> Written {
        let written = self.resolved.class_syntax[class].and_then(|c| c.constructors().next());
        let lacks_type = |k: &&ast::Constructor| k.params.items.iter().any(|p| p.ty.is_none());
        let Some(constructor) = written.filter(lacks_type) else { return Ok(()) };
        self.scope = self.program.scope(class, &[]);
        let fields = self.program.fields(self.program[class].self_type);
        let mut params = constructor.params.items.iter().zip(fields);
        params.try_for_each(|(param, (_, ty))| self.param(param, ty, true))
    }

    /// The parts of `signature` that are not written on `method`.
    pub fn signature(&mut self, method: MethodId, signature: Signature<'a>) -> Written {
        if signature.has_error() || self.program[method].is_synthetic {
            return Ok(());
        }
        let (syntax, java) = (self.resolved.method_syntax[method], self.java);
        let is_primitive = |slot| java.is_some_and(|java| java.is_primitive(method, slot));
        self.enter(Some(method), signature.generics);
        self.generics(syntax, signature.generics)?;
        let result = ast::Param { ty: syntax.result, name: syntax.name };
        self.param(&result, signature.result, is_primitive(Slot::Result))?;
        for (position, (param, &ty)) in syntax.params.items.iter().zip(signature.params).enumerate()
        {
            self.param(param, ty, is_primitive(Slot::Param(position)))?;
        }
        Ok(())
    }

    /// The imports that Java needs for what has been written so far.
    pub fn imports(&self, sources: &Sources) -> Vec<Edit> {
        self.java.iter().flat_map(|java| java.imports(sources, &self.mentioned)).collect()
    }

    /// How the type of the variable at `name` is spelt, for an editor to show.
    pub fn spelling(&mut self, ty: Ty<'a>, scope: Scope<'a>, name: Span) -> Option<String> {
        if let Some(primitive) = self.java.and_then(|java| java.primitive(ty)) {
            return Some(primitive.to_owned());
        }
        self.scope = scope;
        self.ty("", ty, name).ok().map(|()| self.take_text())
    }

    /// Goes into a method that has these type parameters, or else into the main expression.
    pub(crate) fn enter(&mut self, method: Option<MethodId>, generics: &'a [TypeParam<'a>]) {
        let method = method.map(|method| &self.program[method]);
        let class = method.filter(|method| !method.is_static).map(|method| method.class);
        self.scope =
            Scope { class: class.map_or(&[], |c| self.program[c].generics), method: generics };
    }

    fn generics(&mut self, syntax: &ast::Method, all: &[TypeParam<'a>]) -> Written {
        let written = ast::items(syntax.generics).len();
        if all.len() <= written {
            return Ok(());
        }
        for (position, generic) in all.iter().enumerate().skip(written) {
            self.text.extend([if position == 0 { "" } else { ", " }, generic.name]);
            if !generic.bound.is_object() {
                self.ty(" extends ", generic.bound, syntax.name.span)?;
            }
        }
        let (text, start) =
            (self.take_text(), syntax.result.map_or(syntax.name.span, |ty| ty.span));
        self.edits.push(match syntax.generics {
            Some(list) => inside_end(list.span, text),
            None => Edit::before(start, format!("<{text}> ")),
        });
        Ok(())
    }

    /// Puts a type before a name that has none.
    pub(crate) fn param(
        &mut self,
        param: &ast::Param,
        ty: Ty<'a>,
        may_be_primitive: bool,
    ) -> Written {
        if param.ty.is_some() || ty.has_error() {
            return Ok(());
        }
        match self.java.and_then(|java| java.primitive(ty)).filter(|_| may_be_primitive) {
            Some(primitive) => self.text.push_str(primitive),
            None => self.ty("", ty, param.name.span)?,
        }
        let text = self.take_text() + " ";
        self.edits.push(Edit::before(param.name.span, text));
        Ok(())
    }

    pub(crate) fn take_text(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    /// Adds to the annotation being written, which belongs at `place`.
    pub(crate) fn ty(&mut self, prefix: &str, ty: Ty<'a>, place: Span) -> Written {
        self.text.push_str(prefix);
        let written = if ty.size() > limits::TYPE_SIZE {
            let message = format!("an inferred type has more than {} names", limits::TYPE_SIZE);
            let label = format!("it is `{:.8}`", self.program.show(ty, self.scope));
            Err(Unwritable::Limit(Diagnostic::new(Code::TypeTooLarge, message).label(place, label)))
        } else {
            self.list("", ty.conjuncts(), " & ", place)
        };
        written.inspect_err(|_| self.text.clear())
    }

    fn list(&mut self, first: &str, types: &[Ty<'a>], separator: &str, place: Span) -> Written {
        for (position, &ty) in types.iter().enumerate() {
            let before = self.text.len();
            self.text.push_str(if position == 0 { first } else { separator });
            let args = self.head(ty, place.file)?;
            let length = self.text.len() - before + usize::from(!args.is_empty());
            self.room = self.room.checked_sub(length).ok_or_else(|| too_large(place))?;
            if !args.is_empty() {
                self.list("<", args, ", ", place)?;
                self.text.push('>');
            }
        }
        Ok(())
    }

    /// Writes the name of a type, and gives its arguments.
    fn head(&mut self, ty: Ty<'a>, file: FileId) -> Result<&'a [Ty<'a>], Unwritable> {
        let (scope, renamed) = (self.scope, &self.renamed);
        let name_of = |param: &TypeParam<'a>| {
            param.span.and_then(|span| renamed.get(&span)).map_or(param.name, String::as_str)
        };
        let TyKind::Class(class, args) = ty.kind() else {
            let param = if let TyKind::Param(param) = ty.kind() { scope.get(param) } else { None };
            self.text.push_str(param.map_or("_", name_of));
            return Ok(&[]);
        };
        let name = self.java.map_or(self.program.class_name(class), |java| java.class_name(class));
        let hiding = scope.class.iter().chain(scope.method).find(|param| name_of(param) == name);
        if let Some(span) = hiding.and_then(|param| param.span) {
            return Err(Unwritable::Hidden(span));
        }
        self.text.push_str(name);
        self.mentioned.extend(self.java.map(|_| (file, class)));
        Ok(args)
    }
}

fn too_large(place: Span) -> Unwritable {
    let message = format!("the annotations take more than {} MiB", limits::COMPLETION_SIZE >> 20);
    Unwritable::Limit(
        Diagnostic::new(Code::CompletionTooLarge, message)
            .label(place, "the limit is reached here")
            .help("`fgj check` and `fgj run` don't need to write them out"),
    )
}

/// Inserts just before the closing bracket of `list`.
pub(crate) fn inside_end(list: Span, text: String) -> Edit {
    Edit::after(Span { end: list.end - 1, ..list }, text)
}
