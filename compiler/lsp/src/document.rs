//! One version of a file's text, and the way between its byte offsets and the editor's positions.

use std::path::{Path, PathBuf};

use fgj_source::Span;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::protocol::{Change, Location, Position, Range};

pub(crate) struct Document {
    pub uri: String,
    /// An unsaved buffer has none.
    pub path: Option<PathBuf>,
    pub text: String,
    line_starts: Vec<usize>,
    /// For each character outside ASCII: its end, and by how much the bytes up to there outnumber
    /// the UTF-16 code units.
    surplus: Vec<(usize, usize)>,
}

impl Document {
    pub fn new(uri: String, text: String) -> Self {
        let (mut line_starts, mut surplus, mut total) = (vec![0], Vec::new(), 0);
        for (at, character) in text.char_indices() {
            let end = at + character.len_utf8();
            match character {
                '\r' if text[end..].starts_with('\n') => {}
                '\r' | '\n' => line_starts.push(end),
                _ if character.is_ascii() => {}
                _ => {
                    total += character.len_utf8() - character.len_utf16();
                    surplus.push((end, total));
                }
            }
        }
        Self { path: path_of(&uri), uri, text, line_starts, surplus }
    }

    pub fn changed(&self, change: Change) -> Self {
        let Some(range) = change.range else { return Self::new(self.uri.clone(), change.text) };
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let parts = [&self.text[..start.min(end)], &change.text, &self.text[start.max(end)..]];
        Self::new(self.uri.clone(), parts.concat())
    }

    /// What diagnostics call the file.
    pub fn name(&self) -> String {
        let name = self.path.as_deref().and_then(Path::file_name);
        name.map_or_else(|| self.uri.clone(), |name| name.to_string_lossy().into_owned())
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

    pub fn location(&self, span: Span) -> Location<'_> {
        Location { uri: &self.uri, range: self.range(span) }
    }
}

fn path_of(uri: &str) -> Option<PathBuf> {
    let path = percent_decode_str(uri.strip_prefix("file://")?).decode_utf8().ok()?;
    let path = path.strip_prefix("localhost").unwrap_or(&path);
    // On Windows the drive comes after the slash.
    let without_slash = path.strip_prefix('/')?;
    Some(PathBuf::from(if cfg!(windows) { without_slash } else { path }))
}

pub(crate) fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: u32, character: u32) -> Position {
        Position { line, character }
    }

    #[test]
    fn positions_count_utf16_units_after_any_line_end() {
        let document = Document::new(String::new(), "é\r\n𝒳名x\ry\n".to_owned());
        for (offset, position) in
            [(2, at(0, 1)), (8, at(1, 2)), (11, at(1, 3)), (13, at(2, 0)), (15, at(3, 0))]
        {
            assert_eq!(document.position(offset), position);
            assert_eq!(document.offset(position), offset);
        }
        assert_eq!([at(0, 9), at(1, 1), at(9, 0)].map(|past| document.offset(past)), [2, 4, 15]);
    }

    #[test]
    #[cfg(unix)]
    fn a_path_survives_its_uri() {
        let path = Path::new("/a b/größe#1%.fgj");
        assert_eq!(uri_of(path), "file:///a%20b/gr%C3%B6%C3%9Fe%231%25.fgj");
        assert_eq!(path_of(&uri_of(path)).as_deref(), Some(path));
        assert_eq!(path_of("untitled:1"), None);
    }
}
