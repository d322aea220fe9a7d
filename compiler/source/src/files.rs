//! The files of a program, and places in them.

use std::ops::{Index, Range};
use std::path::Path;
use std::sync::OnceLock;

/// A file's position in [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The ends count, as a cursor just after a name is still on it.
    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// Whether the two overlap or meet.
    pub fn touches(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.end && other.start <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A decoded file.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// Found on demand, as only diagnostics need them.
    line_starts: OnceLock<Vec<usize>>,
}

/// A place as an editor shows it. Both numbers start at 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Whether a file's name ends in this extension, in capitals or not, as Windows makes no difference.
pub fn has_extension(name: impl AsRef<Path>, extension: &str) -> bool {
    name.as_ref().extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

impl SourceFile {
    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_index(offset);
        let before = &self.text[self.line_starts()[line]..self.text.floor_char_boundary(offset)];
        Position { line: line + 1, column: before.chars().count() + 1 }
    }

    pub(crate) fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line without its line end, if the file has that line.
    pub(crate) fn line_range(&self, index: usize) -> Option<Range<usize>> {
        let start = *self.line_starts().get(index)?;
        let next = self.line_starts().get(index + 1).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len())
    }

    /// As in Java, a line ends in LF, CRLF or CR.
    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let starts_line = |&at: &usize| match at.checked_sub(1).map(|last| bytes[last]) {
                None | Some(b'\n') => true,
                Some(b'\r') => bytes.get(at) != Some(&b'\n'),
                Some(_) => false,
            };
            (0..=bytes.len()).filter(starts_line).collect()
        })
    }
}

/// All files of one program.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let line_starts = OnceLock::new();
        self.files.push(SourceFile { name: name.into(), text: text.into(), line_starts });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// `pair.fgj:3:14`
    pub fn location(&self, span: Span) -> String {
        let file = &self[span.file];
        let Position { line, column } = file.position(span.start as usize);
        format!("{}:{line}:{column}", file.name)
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_follow_every_line_end_and_count_characters() {
        let mut sources = Sources::default();
        let file = sources.add("a.fgj", "a\nb\r\nc\rüß d\n");
        let at = |start| sources.location(Span { file, start, end: start });
        let found = [0, 2, 5, 7, 12, 14].map(at);
        let wanted = ["1:1", "2:1", "3:1", "4:1", "4:4", "5:1"];
        assert_eq!(found, wanted.map(|place| format!("a.fgj:{place}")));
    }
}
