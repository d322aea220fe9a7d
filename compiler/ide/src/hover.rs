//! Hover: the type of an expression, the declaration that a name means, a method's other typings.

use fgj_source::{Budget, Span};
use fgj_types::{Expr, MethodId, Scope};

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
        if !matches!(entity, Entity::Param(..) | Entity::TypeParam(_))
            && let Some((_, ty)) = self.expression_type(span)
        {
            blocks.push(Block::Prose(format!("The expression has type `{ty}`.")));
        }
        if let Entity::Method(method) = entity {
            blocks.extend(self.other_typings(method, budget)?);
        }
        Ok((!blocks.is_empty()).then_some(Hover { span, blocks }))
    }

    /// The innermost expression around `place`, and its type if it has one.
    fn expression_type(&self, place: Span) -> Option<(Span, String)> {
        let program = self.program();
        let (body, scope) = match self.method_at(place) {
            Some(method) => (program[method].body, self.scope_of(method)),
            None => (program.main?, Scope::default()),
        };
        let is_around = |expr: &&Expr| expr.span.contains(place);
        let path =
            std::iter::successors(Some(body).filter(is_around), |e| e.operands().find(is_around));
        let expr = path.last()?;
        let ty = self.typed.derivation.types[expr.id];
        (!ty.has_error()).then(|| (expr.span, show::ty(program, ty, scope)))
    }

    fn describe(&self, entity: Entity) -> Option<String> {
        let (program, signatures) = (self.program(), &self.typed.completion.signatures);
        Some(match entity {
            Entity::Class(class) => show::class(program, class),
            Entity::Field(class, position) => {
                show::field(program, class, &program[class].fields[position])
            }
            Entity::Method(method) => show::method(program, method, signatures[method]),
            Entity::Param(method, position) => {
                let ty =
                    show::ty(program, signatures[method].params[position], self.scope_of(method));
                format!("{}: {ty}", &program.names[program[method].params[position].symbol])
            }
            Entity::TypeParam(_) => return None,
        })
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
