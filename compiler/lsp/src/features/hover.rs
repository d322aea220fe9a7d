//! Hover: the type of an expression, the declaration that a name means, a method's other typings.

use fgj_source::Span;
use fgj_types::{Expr, MethodId, Scope};
use serde_json::{Value, json};

use super::occurrences::Entity;
use super::{Answer, Query, show};
use crate::analysis::{Model, Outdated, contains};

pub(super) fn hover(query: &Query) -> Answer {
    let (model, cursor) = (query.model, query.cursor()?);
    let occurrence = model.occurrence_at(cursor);
    let place = occurrence.map_or(cursor, |occurrence| occurrence.span);
    let typed = expression_type(model, place);
    let mut blocks = Vec::new();
    match occurrence.map(|occurrence| occurrence.entity) {
        None => blocks.extend(typed.iter().map(|(_, ty)| code(ty))),
        Some(entity) => {
            blocks.extend(declaration(model, entity).map(|text| code(&text)));
            if let Some((_, ty)) = &typed
                && !matches!(entity, Entity::Param(..) | Entity::TypeParam(_))
            {
                blocks.push(format!("The expression has type `{ty}`."));
            }
            if let Entity::Method(method) = entity {
                blocks.extend(other_typings(query, method)?);
            }
        }
    }
    let span = occurrence.map(|occurrence| occurrence.span).or(typed.map(|(span, _)| span));
    let Some(span) = span.filter(|_| !blocks.is_empty()) else { return Ok(Value::Null) };
    let contents = json!({ "kind": "markdown", "value": blocks.join("\n\n") });
    Ok(json!({ "contents": contents, "range": query.document.range(span) }))
}

fn code(text: &str) -> String {
    format!("```java\n{text}\n```")
}

/// The innermost expression around `place`, and its type if it has one.
fn expression_type(model: &Model, place: Span) -> Option<(Span, String)> {
    let program = model.program();
    let (body, scope) = match model.method_at(place) {
        Some(method) => (program[method].body, scope_of(model, method)),
        None => (program.main?, Scope::default()),
    };
    let is_around = |expr: &&Expr| contains(expr.span, place);
    let path =
        std::iter::successors(Some(body).filter(is_around), |expr| expr.operands().find(is_around));
    let expr = path.last()?;
    let ty = model.typed.derivation.types[expr.id];
    (!ty.has_error()).then(|| (expr.span, show::ty(program, ty, scope)))
}

fn scope_of<'a>(model: &Model<'a>, method: MethodId) -> Scope<'a> {
    let program = model.program();
    program.scope(program[method].class, model.typed.completion.signatures[method].generics)
}

fn declaration(model: &Model, entity: Entity) -> Option<String> {
    let (program, signatures) = (model.program(), &model.typed.completion.signatures);
    Some(match entity {
        Entity::Class(class) => show::class(program, class),
        Entity::Field(class, position) => {
            show::field(program, class, &program[class].fields[position])
        }
        Entity::Method(method) => show::method(program, method, signatures[method]),
        Entity::Param(method, position) => {
            let ty =
                show::ty(program, signatures[method].params[position], scope_of(model, method));
            format!("{}: {ty}", &program.names[program[method].params[position].symbol])
        }
        Entity::TypeParam(_) => return None,
    })
}

fn other_typings(query: &Query, method: MethodId) -> Result<Option<String>, Outdated> {
    let others = query.model.other_typings(method, query.effort)?;
    let lines: Vec<_> = others
        .into_iter()
        .map(|other| show::signature(query.model.program(), method, other))
        .collect();
    Ok((!lines.is_empty()).then(|| format!("Other typings:\n\n{}", code(&lines.join("\n")))))
}
