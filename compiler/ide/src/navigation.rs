//! From a name to the declaration that inference chose, to its uses, and to what implements it.

use fgj_source::Span;
use fgj_types::{ClassId, Expr, ExprKind};

use crate::Analysis;
use crate::occurrences::{Entity, Occurrence};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub is_declaration: bool,
}

impl<'a> Analysis<'a> {
    /// The declared name that the name at `cursor` means, which may be in the library.
    pub fn definition(&self, cursor: Span) -> Option<Span> {
        self.declaration(self.occurrence_at(cursor)?.entity)
    }

    /// The places that name the same thing as `cursor`, in the order of the text. A family of methods
    /// counts as one thing, since a call of any may run another.
    pub fn references(&self, cursor: Span) -> Vec<Reference> {
        let Some(at) = self.occurrence_at(cursor) else { return Vec::new() };
        let reference = |Occurrence { span, entity }| Reference {
            span,
            is_declaration: self.declaration(entity) == Some(span),
        };
        self.occurrences_of(at.entity).map(reference).collect()
    }

    /// The classes below a class, or the methods that may run in place of a method. Lambdas count.
    pub fn implementations(&self, cursor: Span) -> Vec<Span> {
        let program = self.program();
        let below =
            |above| program.classes.indices().filter(move |&c| program.is_subclass(c, above));
        let mut found: Vec<Span> = match self.occurrence_at(cursor).map(|at| at.entity) {
            Some(Entity::Class(above)) => {
                let classes = below(above).filter(|&class| class != above);
                let lambdas = self.lambdas(|class| program.is_subclass(class, above));
                classes.filter_map(|class| program[class].span).chain(lambdas).collect()
            }
            Some(Entity::Method(method)) => {
                let (above, name) = (program[method].class, program[method].name.symbol);
                let running = below(above).filter_map(|class| program.find_method(class, name));
                let running = running.filter(|&other| !program[other].is_abstract());
                let lambdas = self.lambdas(|class| {
                    let implemented = program[class].lambda_method.map(|m| program[m].name.symbol);
                    program.is_subclass(class, above) && implemented == Some(name)
                });
                running.map(|other| program[other].name.span).chain(lambdas).collect()
            }
            _ => Vec::new(),
        };
        found.sort();
        found.dedup();
        found
    }

    /// The lambdas whose type has a class that passes the test.
    fn lambdas(&self, test: impl Fn(ClassId) -> bool) -> Vec<Span> {
        let (program, mut found) = (self.program(), Vec::new());
        let mut visit = |expr: &Expr| {
            let class = self.typed.derivation.types[expr.id].as_class().map(|(class, _)| class);
            if matches!(expr.kind, ExprKind::Lambda { .. }) && class.is_some_and(&test) {
                found.push(expr.span);
            }
        };
        let bodies = program.methods.iter().map(|method| method.body).chain(program.main);
        bodies.for_each(|body| body.walk(&mut visit));
        found
    }

    /// The place of the declared name. `Object` has none.
    pub(crate) fn declaration(&self, entity: Entity) -> Option<Span> {
        let program = self.program();
        match entity {
            Entity::Class(class) => program[class].span,
            Entity::Field(class, position) => Some(program[class].fields[position].name.span),
            Entity::Method(method) => Some(program[method].name.span),
            Entity::Variable(span) | Entity::TypeParam(span) => Some(span),
        }
    }

    /// Those of the entity, or of its whole family if it is a method.
    pub(crate) fn occurrences_of(&self, entity: Entity) -> impl Iterator<Item = Occurrence> {
        let families = self.program().families();
        self.occurrences().iter().copied().filter(move |other| match (other.entity, entity) {
            (Entity::Method(a), Entity::Method(b)) => families[a] == families[b],
            (other, _) => other == entity,
        })
    }
}
