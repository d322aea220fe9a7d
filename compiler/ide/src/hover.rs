//! Hover: the type of an expression, or the declaration that a name means. A method also shows its
//! other typings, and where it is declared the reasons for its type.

use fgj_driver::Cause;
use fgj_source::{Budget, Span};
use fgj_types::MethodId;

use crate::occurrences::Entity;
use crate::{Analysis, Cancelled, show};

#[derive(Clone, Debug)]
pub struct Hover {
    /// What it is about.
    pub span: Span,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Code(String),
    /// A paragraph, whose only markup is backquotes round code.
    Prose(String),
}

impl Analysis<'_> {
    pub fn hover(&self, cursor: Span, budget: Budget) -> Result<Option<Hover>, Cancelled> {
        let Some(occurrence) = self.occurrence_at(cursor) else {
            let typed = self.expression_type(cursor);
            return Ok(typed.map(|(span, ty)| Hover { span, blocks: vec![Block::Code(ty)] }));
        };
        let (span, entity) = (occurrence.span, occurrence.entity);
        let mut blocks = Vec::from_iter(self.describe(entity).map(Block::Code));
        if !matches!(entity, Entity::Variable(_) | Entity::TypeParam(_))
            && let Some((_, ty)) = self.expression_type(span)
        {
            blocks.push(Block::Prose(format!("The expression has type `{ty}`.")));
        }
        if let Entity::Method(method) = entity {
            blocks.extend(self.other_typings(method, budget)?);
            if span == self.program()[method].name.span {
                blocks.extend(self.reasons(method, budget)?);
            }
        }
        Ok((!blocks.is_empty()).then_some(Hover { span, blocks }))
    }

    fn expression_type(&self, place: Span) -> Option<(Span, String)> {
        let (span, ty, scope) = self.expression_at(place)?;
        Some((span, show::ty(self.program(), ty, scope)))
    }

    /// The type of the parameter or local that is declared at `name`.
    pub(crate) fn variable_type(&self, name: Span) -> Option<String> {
        let program = self.program();
        let params = self.routine_at(name).map_or(&[][..], |routine| routine.params.items);
        let position = params.iter().position(|param| param.name.span == name);
        let (ty, scope) = match (position, self.method_at(name)) {
            (Some(at), Some(method)) => {
                (*self.typed.completion.signatures[method].params.get(at)?, self.scope_of(method))
            }
            (Some(at), None) => {
                return self
                    .constructor_params(self.class_at(name)?.0)
                    .into_iter()
                    .nth(at)
                    .map(|p| p.0);
            }
            (None, _) => {
                let variable = self.variables(name).into_iter().find(|other| other.name == name)?;
                (variable.ty, variable.scope)
            }
        };
        (!ty.has_error()).then(|| show::ty(program, ty, scope))
    }

    fn describe(&self, entity: Entity) -> Option<String> {
        let (program, signatures) = (self.program(), &self.typed.completion.signatures);
        Some(match entity {
            Entity::Class(class) => show::class(program, class),
            Entity::Field(class, position) => {
                show::field(program, class, &program[class].fields[position])
            }
            Entity::Method(method) => show::method(program, method, signatures[method]),
            Entity::Variable(name) => {
                format!("{}: {}", self.sources().text(name), self.variable_type(name)?)
            }
            Entity::TypeParam(_) => return None,
        })
    }

    /// A sentence for each part of the signature that is not written.
    fn reasons(&self, method: MethodId, budget: Budget) -> Result<Vec<Block>, Cancelled> {
        let has_type = !self.gave_up && !self.typed.completion.signatures[method].has_error();
        if !has_type || self.program()[method].written.is_full() {
            return Ok(Vec::new());
        }
        let Ok(why) = self.why(method, budget) else {
            return Cancelled::check(budget).map(|()| Vec::new());
        };
        let unwritten = why.parts.iter().filter(|part| part.cause != Cause::Written);
        Ok(unwritten.map(|part| Block::Prose(part.summary())).collect())
    }

    fn other_typings(&self, method: MethodId, budget: Budget) -> Result<Vec<Block>, Cancelled> {
        let typings = self.typings(method, budget)?;
        let others: Vec<_> = typings.all.into_iter().skip(1).map(|other| other.signature).collect();
        if others.is_empty() {
            return Ok(Vec::new());
        }
        let heading = if typings.cut_short { "Some other typings:" } else { "Other typings:" };
        Ok(vec![Block::Prose(heading.to_owned()), Block::Code(others.join("\n"))])
    }
}
