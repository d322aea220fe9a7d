//! The paper's erasure `|·|`, from FGJ to FGJ-GT.

use fgj_resolve::Resolved;
use fgj_source::{Sources, Span};
use fgj_syntax::{Symbol, ast};
use rustc_hash::FxHashSet;

use crate::{Edit, apply};

/// The text of each of the user's files without its method signatures, type arguments and
/// constructor parameter types. A method keeps its type parameters if a cast names one, and with
/// `keep_abstract` a method that only calls itself keeps its signature.
pub fn strip(resolved: &Resolved, sources: &Sources, keep_abstract: bool) -> Vec<String> {
    let program = &resolved.program;
    let kept = program.methods.iter().filter(|method| keep_abstract && method.is_abstract());
    let kept: FxHashSet<Span> = kept.map(|method| method.span).collect();
    let strip_file = |file: &ast::File| {
        let mut stripper = Stripper { text: &sources[file.id].text, edits: Vec::new() };
        for class in file.classes {
            class.constructors().for_each(|constructor| stripper.params(constructor.params));
            for method in class.methods() {
                if !kept.contains(&method.span) {
                    stripper.signature(method);
                }
                stripper.type_arguments(method.body);
            }
        }
        file.main.into_iter().for_each(|main| stripper.type_arguments(main));
        apply(stripper.text, stripper.edits)
    };
    resolved.files.iter().map(strip_file).collect()
}

struct Stripper<'s> {
    text: &'s str,
    edits: Vec<Edit>,
}

impl Stripper<'_> {
    fn signature(&mut self, method: &ast::Method) {
        if let Some(generics) = method.generics
            && !is_named_by_cast(generics, method.body)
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

    fn type_arguments(&mut self, body: &ast::Expr) {
        body.walk(&mut |expr| {
            if let ast::ExprKind::Call { type_args: Some(list), .. }
            | ast::ExprKind::New { type_args: Some(list), .. } = expr.kind
            {
                self.remove(list.span);
            }
        });
    }

    fn remove_with_space(&mut self, span: Span) {
        let end = self.text.len() - self.text[span.end as usize..].trim_start().len();
        self.remove(Span { end: end as u32, ..span });
    }

    fn remove(&mut self, span: Span) {
        self.edits.push(Edit { span, text: comments(&self.text[span.range()]) });
    }
}

fn is_named_by_cast(generics: &ast::Generics, body: &ast::Expr) -> bool {
    fn mentions(ty: &ast::Type, names: &FxHashSet<Symbol>) -> bool {
        names.contains(&ty.name.symbol) || ty.args.iter().any(|arg| mentions(arg, names))
    }
    let names = generics.items.iter().map(|generic| generic.name.symbol).collect();
    let mut is_named = false;
    body.walk(&mut |expr| {
        is_named |=
            matches!(expr.kind, ast::ExprKind::Cast { target, .. } if mentions(target, &names));
    });
    is_named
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
