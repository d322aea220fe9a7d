//! Diagnostics as a terminal shows them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use crate::excerpt::{Excerpt, printable};
use crate::{Diagnostic, Edit, FileId, Label, Severity, Sources, Span, Suggestion, apply};

/// Labels shown for one diagnostic.
const MOST_LABELS: usize = 24;

/// Characters shown of one line of a message, which may quote a name of any length.
const LONGEST_LINE: usize = 600;

/// Characters in the longest mended line that is shown under a suggestion.
const LONGEST_PREVIEW: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Plain,
    Ansi,
}

impl Diagnostic {
    /// The message above the labelled source lines, ending in a blank line.
    pub fn render(&self, sources: &Sources, color: Color) -> String {
        let is_suggested = |help| self.suggestions.iter().any(|other| other.message == help);
        let help = self.help.iter().filter(|help| !is_suggested(help.as_str())).cloned();
        let suggested = self.suggestions.iter().map(|suggestion| suggestion.render(sources));
        let help: Vec<_> = help.chain(suggested).map(|help| format!("help: {help}")).collect();
        let notes = [&self.notes[..], &help].concat();
        let severity = match self.severity() {
            Severity::Warning => report::Severity::Warning,
            Severity::Bug => report::Severity::Bug,
            _ => report::Severity::Error,
        };
        let heading = report::Diagnostic::new(severity).with_code(self.code.as_str());
        Note { message: &self.message, labels: &self.labels, notes: &notes }
            .under(heading, sources, color)
    }
}

/// Something to say about some places that is no fault of theirs.
pub struct Note<'n> {
    pub message: &'n str,
    pub labels: &'n [Label],
    pub notes: &'n [String],
}

impl Note<'_> {
    pub fn render(&self, sources: &Sources, color: Color) -> String {
        self.under(report::Diagnostic::note(), sources, color)
    }

    fn under(
        &self,
        heading: report::Diagnostic<FileId>,
        sources: &Sources,
        color: Color,
    ) -> String {
        let (shown, hidden) = self.labels.split_at(self.labels.len().min(MOST_LABELS));
        let excerpts = Excerpts::new(sources, shown);
        let labels = shown.iter().enumerate().map(|(position, Label { span, message })| {
            let at = |mark: u32| excerpts.0[&span.file].offset(mark as usize);
            let style = match position {
                0 => report::LabelStyle::Primary,
                _ => report::LabelStyle::Secondary,
            };
            report::Label::new(style, span.file, at(span.start)..at(span.end.max(span.start)))
                .with_message(shorten(message))
        });
        let more = (!hidden.is_empty()).then(|| format!("and {} more places", hidden.len()));
        let notes = more.iter().chain(self.notes).map(|note| shorten(note));
        let report = heading
            .with_message(shorten(self.message))
            .with_labels_iter(labels)
            .with_notes_iter(notes);

        let mut buffer = if color == Color::Ansi { Buffer::ansi() } else { Buffer::no_color() };
        term::emit_to_write_style(&mut buffer, &Config::default(), &excerpts, &report)
            .expect("the excerpts hold every label");
        let rendered = String::from_utf8_lossy(buffer.as_slice());
        rendered.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

impl Suggestion {
    /// The message, above the mended line if that says more than the message does.
    fn render(&self, sources: &Sources) -> String {
        let is_quoted = |edit: &Edit| self.message.contains(&format!("`{}`", edit.text.trim()));
        match self.mended_line(sources) {
            Some(line) if !self.edits.iter().all(is_quoted) => {
                format!("{}\n    {line}", self.message)
            }
            _ => self.message.clone(),
        }
    }

    /// There is none unless the edits stay within one short line.
    fn mended_line(&self, sources: &Sources) -> Option<String> {
        let first = self.edits.first()?.span;
        let file = &sources[first.file];
        let line = file.line_range(file.line_index(first.start as usize))?;
        let within_line = |Edit { span, text }: &Edit| {
            let start = span.start.checked_sub(line.start as u32)?;
            let moved = Span { start, end: span.end - line.start as u32, ..*span };
            let is_inside = span.file == first.file && span.end as usize <= line.end;
            (is_inside && !text.contains(['\r', '\n'])).then(|| Edit::replace(moved, text))
        };
        let edits = self.edits.iter().map(within_line).collect::<Option<_>>()?;
        let mended = apply(&file.text[line], edits).trim().to_owned();
        (1..=LONGEST_PREVIEW).contains(&mended.chars().count()).then_some(mended)
    }
}

fn shorten(message: &str) -> String {
    let shorten_line = |line: &str| {
        let chars: Vec<char> = line.chars().map(printable).collect();
        if chars.len() <= LONGEST_LINE {
            return String::from_iter(chars);
        }
        let (head, tail) = (&chars[..LONGEST_LINE / 2], &chars[chars.len() - LONGEST_LINE / 4..]);
        format!("{} … {}", String::from_iter(head), String::from_iter(tail))
    };
    message.lines().map(shorten_line).collect::<Vec<_>>().join("\n")
}

/// Stands in for the files, with the line and column numbers of the real ones.
struct Excerpts<'s>(BTreeMap<FileId, Excerpt<'s>>);

impl<'s> Excerpts<'s> {
    fn new(sources: &'s Sources, labels: &[Label]) -> Self {
        let mut marks = BTreeMap::<FileId, BTreeSet<usize>>::new();
        for Label { span, .. } in labels {
            marks.entry(span.file).or_default().extend([span.start as usize, span.end as usize]);
        }
        Self(marks.iter().map(|(&id, marks)| (id, Excerpt::new(&sources[id], marks))).collect())
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<String, Error> {
        Ok(self.0[&id].file.name.chars().map(printable).collect())
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.0[&id].text)
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.0[&id].lines.partition_point(|line| line.range.end <= offset))
    }

    fn line_number(&'a self, id: FileId, index: usize) -> Result<usize, Error> {
        Ok(self.0[&id].lines[index].number)
    }

    fn column_number(&'a self, id: FileId, _: usize, offset: usize) -> Result<usize, Error> {
        let excerpt = &self.0[&id];
        let mark = excerpt.mark(offset).ok_or(Error::InvalidCharBoundary { given: offset })?;
        Ok(excerpt.file.position(mark).column)
    }

    fn line_range(&'a self, id: FileId, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.0[&id].lines[index].range.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Code;

    fn render(text: &str, range: Range<u32>) -> String {
        let mut sources = Sources::default();
        let span = Span { file: sources.add("a.fgj", text), start: range.start, end: range.end };
        Diagnostic::new(Code::Syntax, "wrong").label(span, "here").render(&sources, Color::Plain)
    }

    #[test]
    fn all_line_ends_render_alike() {
        let wanted = "error[E0101]: wrong\n  ┌─ a.fgj:2:3\n  │\n2 │ b c\n  │   ^ here\n\n";
        assert_eq!(render("a\nb c\nd", 4..5), wanted);
        assert_eq!(render("a\rb c\rd", 4..5), wanted);
        assert_eq!(render("a\r\nb c\r\nd", 5..6), wanted);
    }

    #[test]
    fn a_suggestion_shows_the_mended_line_unless_its_message_says_it_all() {
        let mut sources = Sources::default();
        let file = sources.add("a.fgj", "{\n  return x;\n}");
        let (brace, x) = (Span { file, start: 0, end: 1 }, Span { file, start: 11, end: 12 });
        let error = Diagnostic::new(Code::Syntax, "wrong")
            .suggest("wrap it", [Edit::before(x, "new Box("), Edit::after(x, ")")])
            .suggest("did you mean `y`?", [Edit::replace(x, "y")])
            .suggest("change two lines", [Edit::replace(x, "z"), Edit::after(brace, "a")]);
        let wanted = [
            "error[E0101]: wrong",
            " = help: wrap it",
            "       return new Box(x);",
            " = help: did you mean `y`?",
            " = help: change two lines",
        ];
        assert_eq!(error.render(&sources, Color::Plain).trim_end(), wanted.join("\n"));
        assert_eq!(error.help.as_deref(), Some("wrap it"));
    }

    #[test]
    fn a_huge_line_is_cut_around_the_label_and_keeps_its_column() {
        let text = format!("{0}oops{0}", "ä".repeat(100_000));
        let rendered = render(&text, 200_000..200_004);
        assert!(rendered.contains("a.fgj:1:100001"), "{rendered}");
        assert!(rendered.contains(&format!("1 │  … {0}oops{0} …\n", "ä".repeat(20))), "{rendered}");
        assert!(render(&text, 0..400_004).len() < 400);
    }

    #[test]
    fn the_name_of_a_file_renders_without_control_characters() {
        let mut sources = Sources::default();
        let span = Span { file: sources.add("a\u{1b}[2J\n.fgj", "x"), start: 0, end: 1 };
        let error = Diagnostic::new(Code::Syntax, "wrong").label(span, "");
        assert!(error.render(&sources, Color::Plain).contains("a\u{fffd}[2J\u{fffd}.fgj:1:1"));
    }

    #[test]
    fn every_span_of_an_awkward_file_renders_without_control_characters() {
        let text = "\r\n\tä\u{1b}[2J\r\r\n\n";
        for end in 0..=text.len() as u32 + 1 {
            for start in 0..=end {
                assert!(!render(text, start..end).contains(['\u{1b}', '\r']));
            }
        }
    }
}
