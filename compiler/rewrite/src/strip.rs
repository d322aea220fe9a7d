//! The paper's erasure `|·|`, from FGJ to FGJ-GT.

use fgj_resolve::Resolved;
use fgj_source::{Edit, Sources, Span, apply};
use fgj_syntax::{Symbol, ast};
use rustc_hash::FxHashSet;

use crate::written;

/// The text of each of the user's files without its method signatures, its type arguments, and the
/// types of its locals, lambda parameters and canonical constructors' parameters.
///
/// A method keeps its type parameters if a cast names one, and with `keep_abstract` an abstract
/// method keeps its signature. `int x = 1, y = 2;` keeps its type, as `var` declares one local.
pub fn strip(resolved: &Resolved, sources: &Sources, keep_abstract: bool) -> Vec<String> {
    let program = &resolved.program;
    let kept = program.methods.iter().filter(|method| keep_abstract && method.is_abstract());
    let kept: FxHashSet<Span> = kept.map(|method| method.span).collect();
    let var = program.names.get("var");
    let generics = program.classes.iter().flat_map(|class| class.generics);
    let mut generics =
        generics.chain(program.methods.iter().flat_map(|m| m.written.generics.unwrap_or_default()));
    let has_var = !var.is_some_and(|var| {
        program.class_named.contains_key(&var) || generics.any(|p| p.name == "var")
    });
    let strip_file = |file: &ast::File| {
        let mut stripper = Stripper { text: &sources[file.id].text, has_var, edits: Vec::new() };
        for class in file.classes {
            let is_canonical =
                resolved.constructors.get(program.class_named[&class.header.name.symbol]).is_none();
            for constructor in class.constructors() {
                if is_canonical {
                    stripper.params(constructor.params);
                }
                let statements = constructor.statements().unwrap_or_default().iter();
                // The locals of a constructor need their types.
                statements
                    .flat_map(|statement| statement.kind.operands())
                    .for_each(|part| drop(stripper.body(part)));
            }
            for method in class.methods() {
                let left = stripper.body(method.body);
                if !kept.contains(&method.span) {
                    stripper.signature(method, &left);
                }
            }
        }
        file.main.into_iter().for_each(|main| drop(stripper.body(main)));
        apply(stripper.text, stripper.edits)
    };
    resolved.files.iter().map(strip_file).collect()
}

struct Stripper<'s> {
    text: &'s str,
    /// Whether `var` has Java's meaning.
    has_var: bool,
    edits: Vec<Edit>,
}

impl Stripper<'_> {
    /// `left` has the names in the types that stay in its body.
    fn signature(&mut self, method: &ast::Method, left: &FxHashSet<Symbol>) {
        if let Some(generics) = method.generics
            && !generics.items.iter().any(|generic| left.contains(&generic.name.symbol))
        {
            self.remove_with_space(generics.span);
        }
        method.result.into_iter().for_each(|result| self.remove_with_space(result.span));
        self.params(method.params);
    }

    fn params(&mut self, params: &ast::Params) {
        params
            .items
            .iter()
            .filter_map(|param| param.ty)
            .for_each(|ty| self.remove_with_space(ty.span));
    }

    /// Gives the names in the types that stay.
    fn body<'a>(&mut self, body: &'a ast::Expr<'a>) -> FxHashSet<Symbol> {
        let (mut left, mut locals) = (written::Types::default(), Vec::new());
        body.walk(&mut |expr| match expr.kind {
            ast::ExprKind::Cast { target, .. } => left.add([target]),
            ast::ExprKind::Local { ty, .. } => locals.push(ty),
            ast::ExprKind::Lambda { params, .. } => self.params(params),
            _ => written::type_args(expr).into_iter().for_each(|list| self.remove(list.span)),
        });
        locals.sort_by_key(|ty| ty.span);
        for sharing in locals.chunk_by(|a, b| a.span == b.span) {
            match *sharing {
                [ty] if self.has_var => {
                    let text = comments(&self.text[ty.span.range()]) + "var";
                    let is_joined = self.text[ty.span.end as usize..]
                        .starts_with(|c: char| !c.is_whitespace() && c != '/');
                    self.edits
                        .push(Edit::replace(ty.span, text + if is_joined { " " } else { "" }));
                }
                _ => left.add([sharing[0]]),
            }
        }
        left.finish().into_iter().map(|ty| ty.name.symbol).collect()
    }

    fn remove_with_space(&mut self, span: Span) {
        let end = self.text.len() - self.text[span.end as usize..].trim_start().len();
        // In `static<T> T id(..)`, the words on either side must stay apart.
        let before = self.text[..span.start as usize].chars().next_back();
        let gap =
            if before.is_some_and(|c| c.is_alphanumeric() || "_$".contains(c)) { " " } else { "" };
        let span = Span { end: end as u32, ..span };
        self.edits.push(Edit { span, text: gap.to_owned() + &comments(&self.text[span.range()]) });
    }

    fn remove(&mut self, span: Span) {
        self.edits.push(Edit { span, text: comments(&self.text[span.range()]) });
    }
}

/// The comments inside an annotation, each with the space after it. As an annotation has no string
/// and no operator, every slash outside a comment starts one.
fn comments(mut annotation: &str) -> String {
    let mut comments = String::new();
    while let Some(start) = annotation.find('/') {
        let body = &annotation[start + 2..];
        let length = match annotation[start..].starts_with("//") {
            true => body.find(['\r', '\n']),
            false => body.find("*/").map(|end| end + 2),
        };
        let rest = body[length.unwrap_or(body.len())..].trim_start();
        comments.push_str(&annotation[start..annotation.len() - rest.len()]);
        annotation = rest;
    }
    comments
}
