//! One version of a file's text, and the way between its byte offsets and the editor's positions.

use std::path::{Path, PathBuf};

use fgj_source::Span;
use gen_lsp_types::{Location, Position, Range, TextDocumentContentChangeEvent as Change, Uri};

use crate::uri::path_of;

pub(crate) struct Document {
    /// As the editor spells it.
    pub uri: Uri,
    /// An unsaved buffer has none.
    pub path: Option<PathBuf>,
    pub text: String,
    line_starts: Vec<usize>,
    /// For each character outside ASCII: its end, and by how much the bytes up to there outnumber
    /// the UTF-16 code units.
    surplus: Vec<(usize, usize)>,
}

impl Document {
    pub fn new(uri: Uri, text: String) -> Self {
        let (mut line_starts, mut surplus, mut total) = (vec![0], Vec::new(), 0);
        // Neither a plain character nor the rest of a longer one has to be decoded.
        let is_special = |&(_, byte): &(usize, u8)| matches!(byte, b'\r' | b'\n' | 0xc0..);
        for (at, _) in text.bytes().enumerate().filter(is_special) {
            let character = text[at..].chars().next().expect("a character starts there");
            let end = at + character.len_utf8();
            match character {
                '\r' if text[end..].starts_with('\n') => {}
                '\r' | '\n' => line_starts.push(end),
                _ => {
                    total += character.len_utf8() - character.len_utf16();
                    surplus.push((end, total));
                }
            }
        }
        Self { path: path_of(&uri), uri, text, line_starts, surplus }
    }

    pub fn changed(&self, change: Change) -> Self {
        let (range, text) = match change {
            Change::TextDocumentContentChangePartial(part) => (part.range, part.text),
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                return Self::new(self.uri.clone(), whole.text);
            }
        };
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let parts = [&self.text[..start.min(end)], &text, &self.text[start.max(end)..]];
        Self::new(self.uri.clone(), parts.concat())
    }

    /// What diagnostics call the file.
    pub fn name(&self) -> String {
        let name = self.path.as_deref().and_then(Path::file_name);
        name.map_or_else(|| self.uri.to_string(), |name| name.to_string_lossy().into_owned())
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.text.len();
        };
        let mut units = 0;
        let is_reached = |character: char| {
            units += character.len_utf16();
            units > position.character as usize || matches!(character, '\r' | '\n')
        };
        self.text[start..].find(is_reached).map_or(self.text.len(), |length| start + length)
    }

    pub fn position(&self, offset: usize) -> Position {
        let units = |offset: usize| {
            let before = self.surplus.partition_point(|&(end, _)| end <= offset);
            offset - self.surplus[..before].last().map_or(0, |&(_, surplus)| surplus)
        };
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = units(offset) - units(self.line_starts[line]);
        Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start as usize), end: self.position(span.end as usize) }
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: u32, character: u32) -> Position {
        Position { line, character }
    }

    #[test]
    fn positions_count_utf16_units_after_any_line_end() {
        let document = Document::new("untitled:1".into(), "é\r\n𝒳名x\ry\n".to_owned());
        for (offset, position) in
            [(2, at(0, 1)), (8, at(1, 2)), (11, at(1, 3)), (13, at(2, 0)), (15, at(3, 0))]
        {
            assert_eq!(document.position(offset), position);
            assert_eq!(document.offset(position), offset);
        }
        assert_eq!([at(0, 9), at(1, 1), at(9, 0)].map(|past| document.offset(past)), [2, 4, 15]);
    }
}
