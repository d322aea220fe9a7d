//! Completing the name of a member after `.`.
//!
//! The method being typed rarely parses. So the receiver is copied into a probe, a new method with
//! the same parameters, and its type is inferred there.

use std::rc::Rc;
use std::time::Duration;

use fgj_driver::Bump;
use fgj_source::Span;
use fgj_syntax::{Symbol, ast};
use fgj_types::{ClassId, Param, Scope, Subst, Ty, TyKind};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::{Answer, Query, show};
use crate::analysis::{Effort, Model, contains};

/// No program is likely to have this name.
const PROBE: &str = "$probe$";

const METHOD: u32 = 2;
const FIELD: u32 = 5;

pub(super) fn members(query: &Query) -> Answer {
    let before = &query.document.text[..query.cursor()?.start as usize];
    let Some(receiver) = fgj_syntax::receiver_before(query.file, before) else {
        return Ok(Value::Null);
    };
    let (files, text) = (&query.model.files, with_probe(query, receiver));
    let trial = files.iter().position(|&(id, _)| id == query.file).map(|at| (at, text.as_str()));
    let (arena, files) = (Bump::new(), files.iter().map(|(_, file)| Rc::clone(file)).collect());
    // Inference that has given up on the program would do so again, while the user waits.
    let timeout = if query.model.gave_up { Duration::ZERO } else { query.effort.timeout };
    let model = Model::new(&arena, files, trial, Effort { timeout, ..query.effort })?;
    Ok(items(&model, &probed(&model)).into())
}

fn with_probe(query: &Query, receiver: Span) -> String {
    let text = &query.document.text;
    let probe = |generics: &str, params: &str| {
        format!("{generics} {PROBE}{params} {{ return {}; }} ", &text[receiver.range()])
    };
    let files = &query.model.compilation.resolved.files;
    let mut classes = files.iter().flat_map(|file| file.classes);
    let Some(class) = classes.find(|class| contains(class.span, receiver)) else {
        return format!("class {PROBE} {{ {} }} {text}", probe("", "()"));
    };
    let around = class.methods().find(|method| contains(method.span, receiver));
    let generics =
        around.and_then(|method| method.generics).map_or("", |list| &text[list.span.range()]);
    let params = around.map_or("()", |method| &text[method.params.span.range()]);
    let first_member = class.members.first().map(|member| match member {
        ast::Member::Field(field) => field.ty.span,
        ast::Member::Constructor(constructor) => constructor.span,
        ast::Member::Method(method) => method.span,
    });
    match first_member.map(|span| text.split_at(span.start as usize)) {
        Some((before, after)) => [before, &probe(generics, params), after].concat(),
        None => text.clone(),
    }
}

/// What is known of the receiver.
struct Receiver<'a> {
    /// A class type.
    ty: Ty<'a>,
    scope: Scope<'a>,
    /// Whether inference could still narrow it to a subclass, given a use that asks for one.
    is_open: bool,
}

fn probed<'a>(model: &Model<'a>) -> Receiver<'a> {
    let program = model.program();
    let unknown = Receiver { ty: program.types.object(), scope: Scope::default(), is_open: true };
    let name = program.names.get(PROBE);
    let Some(probe) = program.methods.position(|method| Some(method.name.symbol) == name) else {
        return unknown;
    };
    let scope =
        program.scope(program[probe].class, model.typed.completion.signatures[probe].generics);
    let ty = model.typed.derivation.types[program[probe].body.id];
    match ty.kind() {
        TyKind::Class(..) => Receiver { ty, scope, is_open: false },
        TyKind::Param(param) => scope.get(param).map_or(unknown, |declared| {
            let is_open = matches!(param, Param::Method(_)) && declared.span.is_none();
            Receiver { ty: declared.bound, scope, is_open }
        }),
        _ => unknown,
    }
}

/// The receiver's own members first, from its class upwards, and each name once.
fn items<'a>(model: &Model<'a>, receiver: &Receiver<'a>) -> Vec<Value> {
    let program = model.program();
    let mut list = Items { model, seen: FxHashSet::default(), items: Vec::new() };
    list.seen.extend(program.names.get(PROBE).map(|name| (name, METHOD)));
    for (class, args) in program.supertypes(receiver.ty).filter_map(Ty::as_class) {
        list.add_class(class, Some((args, receiver.scope)));
    }
    if let Some((above, _)) = receiver.ty.as_class().filter(|_| receiver.is_open) {
        let below = program.classes.indices().filter(|&class| program.is_subclass(class, above));
        let mut below: Vec<_> = below.collect();
        below.sort_by_key(|&class| (program[class].in_library, program[class].depth));
        below.into_iter().for_each(|class| list.add_class(class, None));
    }
    list.items
}

struct Items<'m, 'a> {
    model: &'m Model<'a>,
    seen: FxHashSet<(Symbol, u32)>,
    items: Vec<Value>,
}

impl<'a> Items<'_, 'a> {
    /// `instance` has the receiver's type arguments for the class, if they are known.
    fn add_class(&mut self, class: ClassId, instance: Option<(&[Ty<'a>], Scope<'a>)>) {
        let (program, signatures) = (self.model.program(), &self.model.typed.completion.signatures);
        for field in program[class].fields {
            self.add(field.name.symbol, FIELD, || match instance {
                Some((args, scope)) => {
                    show::ty(program, program.types.subst(field.ty.ty, Subst::class(args)), scope)
                }
                None => show::field(program, class, field),
            });
        }
        for &method in program[class].methods {
            self.add(program[method].name.symbol, METHOD, || {
                show::method(program, method, signatures[method])
            });
        }
    }

    fn add(&mut self, name: Symbol, kind: u32, detail: impl FnOnce() -> String) {
        if self.seen.insert((name, kind)) {
            self.items.push(json!({
                "label": self.model.program().names[name],
                "kind": kind,
                "detail": detail(),
                "sortText": format!("{:07}", self.items.len()),
            }));
        }
    }
}
