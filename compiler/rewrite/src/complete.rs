//! Writing a completion into the text of its program.

use std::fmt::{self, Write};

use fgj_resolve::Resolved;
use fgj_source::{Code, Diagnostic, Sources, Span, limits};
use fgj_syntax::ast;
use fgj_types::{
    ClassId, Completion, Expr, ExprKind, MethodId, Program, Scope, Signature, Ty, TypeParam,
};

use crate::{Edit, apply};

/// The text of each of the user's files with every annotation inserted.
pub fn complete<'a>(
    resolved: &Resolved<'a>,
    sources: &Sources,
    completion: &Completion<'a>,
) -> Result<Vec<String>, Diagnostic> {
    let program = &resolved.program;
    let mut annotator = Annotator::new(resolved);
    for (class, entry) in program.classes.iter_enumerated().filter(|(_, class)| !class.in_library) {
        annotator.constructor(class)?;
        for &method in entry.methods {
            annotator.signature(method, completion.signatures[method])?;
            annotator.type_arguments(Some(method), completion)?;
        }
    }
    annotator.type_arguments(None, completion)?;

    let mut edits = annotator.take();
    edits.sort_by_key(|edit| edit.span.file);
    let mut edits = edits.into_iter().peekable();
    let texts = resolved.files.iter().map(|file| {
        let in_file = std::iter::from_fn(|| edits.next_if(|edit| edit.span.file == file.id));
        apply(&sources[file.id].text, in_file.collect())
    });
    Ok(texts.collect())
}

/// Collects the insertions for the parts of a program, up to a limit on their total size. An
/// annotation that has an error in it is left out.
pub struct Annotator<'r, 'a> {
    resolved: &'r Resolved<'a>,
    program: &'r Program<'a>,
    edits: Vec<Edit>,
    /// The annotation being written.
    text: Bounded,
    scope: Scope<'a>,
    /// The classes that can't be named in the scope, each with the parameter that hides it.
    hidden: Vec<(ClassId, &'a TypeParam<'a>)>,
}

/// A string that refuses to grow once its room is used up.
struct Bounded {
    text: String,
    room: usize,
}

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.room = self.room.checked_sub(text.len()).ok_or(fmt::Error)?;
        self.text.write_str(text)
    }
}

impl<'r, 'a> Annotator<'r, 'a> {
    pub fn new(resolved: &'r Resolved<'a>) -> Self {
        Self {
            resolved,
            program: &resolved.program,
            edits: Vec::new(),
            text: Bounded { text: String::new(), room: limits::COMPLETION_SIZE },
            scope: Scope::default(),
            hidden: Vec::new(),
        }
    }

    /// The insertions since the last call.
    pub fn take(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    /// The parameter types of the constructor, if `class` has one written.
    pub fn constructor(&mut self, class: ClassId) -> Result<(), Diagnostic> {
        let written = self.resolved.class_syntax[class].and_then(|c| c.constructors().next());
        let Some(constructor) = written else { return Ok(()) };
        self.enter(self.program.scope(class, &[]));
        let fields = self.program.fields(self.program[class].self_type);
        self.params(constructor.params, fields.into_iter().map(|(_, ty)| ty))
    }

    /// The parts of `signature` that are not written on `method`.
    pub fn signature(
        &mut self,
        method: MethodId,
        signature: Signature<'a>,
    ) -> Result<(), Diagnostic> {
        if signature.has_error() {
            return Ok(());
        }
        let syntax = self.resolved.method_syntax[method];
        self.enter(self.program.scope(self.program[method].class, signature.generics));
        self.generics(syntax, signature.generics)?;
        if syntax.result.is_none() {
            self.type_before(syntax.name.span, signature.result)?;
        }
        self.params(syntax.params, signature.params.iter().copied())
    }

    /// The type arguments in the body of `method`, or else in the main expression.
    pub fn type_arguments(
        &mut self,
        method: Option<MethodId>,
        completion: &Completion<'a>,
    ) -> Result<(), Diagnostic> {
        let program = self.program;
        let (body, syntax, scope) = match method {
            Some(method) => {
                let scope =
                    program.scope(program[method].class, completion.signatures[method].generics);
                (Some(program[method].body), Some(self.resolved.method_syntax[method].body), scope)
            }
            None => (program.main, self.resolved.main_syntax(), Scope::default()),
        };
        self.enter(scope);
        let mut pending: Vec<_> = body.zip(syntax).into_iter().collect();
        while let Some((expr, syntax)) = pending.pop() {
            self.instantiation(expr, syntax, completion.type_args[expr.id])?;
            pending.extend(expr.operands().zip(syntax.kind.operands()));
        }
        Ok(())
    }

    fn instantiation(
        &mut self,
        expr: &Expr,
        syntax: &ast::Expr,
        args: &[Ty<'a>],
    ) -> Result<(), Diagnostic> {
        let (ExprKind::Call { name, type_args: None, .. }
        | ExprKind::New { name, type_args: None, .. }) = expr.kind
        else {
            return Ok(());
        };
        if args.is_empty() || args.iter().any(|arg| arg.has_error()) {
            return Ok(());
        }
        for (position, &arg) in args.iter().enumerate() {
            self.ty(if position == 0 { "" } else { ", " }, arg, name.span)?;
        }
        let text = self.take_text();
        self.edits.push(match syntax.kind {
            ast::ExprKind::New { type_args: Some(diamond), .. } => inside_end(diamond.span, text),
            _ => Edit::after(name.span, format!("<{text}>")),
        });
        Ok(())
    }

    fn generics(&mut self, syntax: &ast::Method, all: &[TypeParam<'a>]) -> Result<(), Diagnostic> {
        let written = ast::items(syntax.generics).len();
        if all.len() <= written {
            return Ok(());
        }
        for (position, generic) in all.iter().enumerate().skip(written) {
            self.text.text.extend([if position == 0 { "" } else { ", " }, generic.name]);
            if !generic.bound.is_object() {
                self.ty(" extends ", generic.bound, syntax.name.span)?;
            }
        }
        let text = self.take_text();
        self.edits.push(match syntax.generics {
            Some(list) => inside_end(list.span, text),
            None => Edit::before(syntax.span, format!("<{text}> ")),
        });
        Ok(())
    }

    fn params(
        &mut self,
        params: &ast::Params,
        types: impl Iterator<Item = Ty<'a>>,
    ) -> Result<(), Diagnostic> {
        let mut missing =
            params.items.iter().zip(types).filter(|(p, ty)| p.ty.is_none() && !ty.has_error());
        missing.try_for_each(|(param, ty)| self.type_before(param.name.span, ty))
    }

    fn type_before(&mut self, name: Span, ty: Ty<'a>) -> Result<(), Diagnostic> {
        self.ty("", ty, name)?;
        let text = self.take_text() + " ";
        self.edits.push(Edit::before(name, text));
        Ok(())
    }

    fn take_text(&mut self) -> String {
        std::mem::take(&mut self.text.text)
    }

    /// Adds to the annotation being written, which belongs at `place`.
    fn ty(&mut self, prefix: &str, ty: Ty<'a>, place: Span) -> Result<(), Diagnostic> {
        let shown = self.program.show(ty, self.scope);
        let error = if ty.size() > limits::TYPE_SIZE {
            let message = format!("an inferred type has more than {} names", limits::TYPE_SIZE);
            Diagnostic::new(Code::TypeTooLarge, message).label(place, format!("it is `{shown:.8}`"))
        } else if write!(self.text, "{prefix}{shown}").is_err() {
            let message =
                format!("the annotations take more than {} MiB", limits::COMPLETION_SIZE >> 20);
            Diagnostic::new(Code::CompletionTooLarge, message)
                .label(place, "the limit is reached here")
                .help("`fgj check` and `fgj run` don't need to write them out")
        } else if let Some((_, param)) = self.hidden.iter().find(|&&(class, _)| mentions(ty, class))
        {
            let name = param.name;
            let message =
                format!("a type parameter hides the class `{name}`, which is needed here");
            Diagnostic::new(Code::HiddenClass, message)
                .label(place, format!("inference finds `{shown:.20}`, with the class `{name}`"))
                .label(
                    param.span.unwrap_or(place),
                    format!("but `{name}` would mean this parameter"),
                )
                .help("rename the type parameter")
        } else {
            return Ok(());
        };
        self.text.text.clear();
        Err(error)
    }

    fn enter(&mut self, scope: Scope<'a>) {
        let program = self.program;
        let hides = |param: &'a TypeParam<'a>| {
            Some((*program.class_named.get(&program.names.get(param.name)?)?, param))
        };
        self.scope = scope;
        self.hidden = scope.class.iter().chain(scope.method).filter_map(hides).collect();
    }
}

/// Inserts just before the closing bracket of `list`.
fn inside_end(list: Span, text: String) -> Edit {
    Edit::after(Span { end: list.end - 1, ..list }, text)
}

fn mentions(ty: Ty, class: ClassId) -> bool {
    ty.as_class()
        .is_some_and(|(head, args)| head == class || args.iter().any(|&a| mentions(a, class)))
}
