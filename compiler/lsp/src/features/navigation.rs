//! Going to the declaration that inference chose, and to the uses of one.

use serde::Deserialize;
use serde_json::json;

use super::occurrences::Entity;
use super::{Answer, Query};
use crate::protocol::AtPosition;

pub(super) fn definition(query: &Query) -> Answer {
    let model = query.model;
    let declaration =
        model.occurrence_at(query.cursor()?).and_then(|at| model.declaration(at.entity));
    Ok(json!(declaration.and_then(|span| Some(model.document(span.file)?.location(span)))))
}

/// A method and its overrides count as one, since a call of any may run another.
pub(super) fn references(query: &Query) -> Answer {
    let model = query.model;
    let with_declarations = AtPosition::deserialize(query.params)?.context.include_declaration;
    let family = |entity| match entity {
        Entity::Method(method) => Entity::Method(model.program().root_method(method)),
        _ => entity,
    };
    let wanted = model.occurrence_at(query.cursor()?).map(|at| family(at.entity));
    let uses = model.occurrences().iter().filter(|other| {
        Some(family(other.entity)) == wanted
            && (with_declarations || model.declaration(other.entity) != Some(other.span))
    });
    let locations =
        uses.filter_map(|other| Some(model.document(other.span.file)?.location(other.span)));
    Ok(json!(locations.collect::<Vec<_>>()))
}
