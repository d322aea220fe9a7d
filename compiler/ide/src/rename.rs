//! Renaming, which must leave every name with the meaning that it had.
//!
//! A name can change a call from afar: once `Dog.bark` is called `speak`, the `x.speak()` that meant
//! `Cat.speak` may mean it instead. So the renamed program is inferred again, and compared.

use fgj_driver::Bump;
use fgj_source::{Budget, Edit, Severity, Span};

use crate::occurrences::{Entity, Occurrence};
use crate::{Analysis, Cancelled, Refusal};

impl Analysis<'_> {
    /// The name at `cursor`, if it can be renamed.
    pub fn renamable(&self, cursor: Span) -> Result<Span, Refusal> {
        self.to_rename(cursor).map(|(at, _)| at.span)
    }

    /// The edits that give `name` to the thing at `cursor`, in the order of the text.
    pub fn rename(
        &self,
        cursor: Span,
        name: &str,
        budget: Budget,
    ) -> Result<Result<Vec<Edit>, Refusal>, Cancelled> {
        let (at, places) = match self.to_rename(cursor) {
            Ok(found) => found,
            Err(refusal) => return Ok(Err(refusal)),
        };
        if name.is_empty() || name.contains(|c: char| c.is_ascii() && !is_in_name(c)) {
            return Ok(Err(Refusal(format!("`{name}` is not a name"))));
        }
        let edits: Vec<_> = places.into_iter().map(|span| Edit::replace(span, name)).collect();
        let arena = Bump::new();
        let renamed = self.edited(&arena, &edits, budget)?;
        Ok(match self.change_of_meaning(&renamed, at, &edits) {
            Some(change) => Err(Refusal(format!("with the name `{name}`, {change}"))),
            None => Ok(edits),
        })
    }

    fn to_rename(&self, cursor: Span) -> Result<(Occurrence, Vec<Span>), Refusal> {
        let Some(at) = self.occurrence_at(cursor) else {
            return Err(Refusal("there is no name here that can be renamed".to_owned()));
        };
        let (name, all) =
            (self.sources().text(at.span), Vec::from_iter(self.occurrences_of(at.entity)));
        let is_own = |other: &Occurrence| {
            self.declaration(other.entity).is_some_and(|span| !self.is_library(span.file))
        };
        if !all.iter().all(is_own) {
            return Err(Refusal(format!("`{name}` has its name from the library")));
        }
        if let Some(place) = self.unknown_use(at) {
            let place = self.sources().location(place);
            return Err(Refusal(format!("an error leaves it open what `{name}` means at {place}")));
        }
        Ok((at, all.iter().map(|other| other.span).collect()))
    }

    /// In a program with an error, a word that is spelt like `at` and has no known meaning.
    fn unknown_use(&self, at: Occurrence) -> Option<Span> {
        if !self.has_error() {
            return None;
        }
        let (sources, name) = (self.sources(), self.sources().text(at.span));
        let is_member_or_class =
            matches!(at.entity, Entity::Class(_) | Entity::Field(..) | Entity::Method(_));
        let class = self.class_at(at.span).map(|(_, class)| class.span);
        let files = sources.ids().filter(|&file| !self.is_library(file));
        let mut words =
            files.flat_map(|file| fgj_syntax::unfinished::names_in(file, &sources[file].text));
        words.find(|&word| {
            sources.text(word) == name
                && (is_member_or_class || class.is_none_or(|class| class.contains(word)))
                && self.occurrence_at(word).is_none()
        })
    }

    /// How `renamed`, which is this program after `edits`, differs from it in more than spelling.
    fn change_of_meaning(
        &self,
        renamed: &Analysis,
        at: Occurrence,
        edits: &[Edit],
    ) -> Option<String> {
        let (moved, location) = (|span| moved(span, edits), |span| self.sources().location(span));
        for after in self
            .occurrences()
            .iter()
            .filter_map(|o| Some((o, renamed.occurrence_at(moved(o.span))?)))
        {
            let (before, after) = after;
            if self.declaration(before.entity).map(moved) != renamed.declaration(after.entity) {
                let (name, place) = (self.sources().text(before.span), location(before.span));
                let (old, new) = (self.name_of(before.entity), renamed.name_of(after.entity));
                return Some(format!("the `{name}` at {place} would mean {new}, and not {old}"));
            }
        }
        let errors = |analysis: &'_ Analysis| {
            let all = analysis.diagnostics.iter().filter(|d| d.severity() != Severity::Warning);
            all.map(|d| (d.code, d.labels.first().map(|l| l.span), d.message.clone()))
                .collect::<Vec<_>>()
        };
        let known: Vec<_> =
            errors(self).into_iter().map(|(code, span, _)| (code, span.map(moved))).collect();
        if let Some((.., message)) =
            errors(renamed).iter().find(|&&(code, span, _)| !known.contains(&(code, span)))
        {
            return Some(format!("the program would have an error: {message}"));
        }
        let is_kept =
            |span| renamed.occurrence_at(moved(span)).is_some_and(|o| o.span == moved(span));
        if let Some(lost) = self.occurrences().iter().find(|before| !is_kept(before.span)) {
            return Some(format!("the name at {} would lose its meaning", location(lost.span)));
        }
        let entity = renamed.occurrence_at(moved(at.span))?.entity;
        let is_edited = |span| edits.iter().any(|edit| moved(edit.span) == span);
        let joined = renamed.occurrences_of(entity).find(|other| !is_edited(other.span))?;
        Some(format!("it would be one with {}", renamed.name_of(joined.entity)))
    }

    fn name_of(&self, entity: Entity) -> String {
        let program = self.program();
        let name = self.declaration(entity).map_or("Object", |span| self.sources().text(span));
        match entity {
            Entity::Class(_) => format!("the class `{name}`"),
            Entity::Field(class, _) => format!("the field `{}.{name}`", program.class_name(class)),
            Entity::Method(method) => format!("`{}`", program.method_name(method)),
            Entity::Variable(_) => format!("the variable `{name}`"),
            Entity::TypeParam(_) => format!("the type parameter `{name}`"),
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

/// Where a span is after `edits`, which are in the order of the text and all of one length.
fn moved(span: Span, edits: &[Edit]) -> Span {
    let first = edits.partition_point(|edit| edit.span.file < span.file);
    let Some(Edit { span: old, text: new }) = edits.get(first) else { return span };
    let at = |offset: u32| {
        let before = edits.partition_point(|e| (e.span.file, e.span.end) <= (span.file, offset));
        let count = (before - first) as u32;
        offset - count * (old.end - old.start) + count * new.len() as u32
    };
    Span { start: at(span.start), end: at(span.end), ..span }
}
