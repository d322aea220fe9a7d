//! The part of a file that one diagnostic shows, so that a huge line prints as a short one.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::SourceFile;

/// A line with more bytes than this is cut down.
const LONG_LINE: usize = 200;

/// Bytes kept on each side of a mark in a long line.
const MARGIN: usize = 40;

/// Lines kept on each side of a mark. The renderer shows fewer, so it never joins two lines that
/// are apart in the file.
const NEARBY_LINES: usize = 4;

const GAP: &str = " … ";

/// The text around some marks, which are the offsets in a file where labels start and end.
pub struct Excerpt<'s> {
    pub file: &'s SourceFile,
    pub text: String,
    pub lines: Vec<Line>,
    /// For each mark, its offset in `text`.
    marks: BTreeMap<usize, usize>,
}

pub struct Line {
    /// The number that the line has in the file.
    pub number: usize,
    pub range: Range<usize>,
}

impl<'s> Excerpt<'s> {
    pub fn new(file: &'s SourceFile, marks: &BTreeSet<usize>) -> Self {
        let marked = marks.iter().map(|&mark| file.line_index(mark));
        let nearby =
            marked.flat_map(|line| line.saturating_sub(NEARBY_LINES)..=line + NEARBY_LINES);
        let mut excerpt =
            Self { file, text: String::new(), lines: Vec::new(), marks: BTreeMap::new() };
        for index in nearby.collect::<BTreeSet<_>>() {
            let Some(line) = file.line_range(index) else { break };
            let marks = marks.iter().copied().filter(|&mark| file.line_index(mark) == index);
            let start = excerpt.text.len();
            excerpt.push_line(line, &marks.collect::<Vec<_>>());
            excerpt.lines.push(Line { number: index + 1, range: start..excerpt.text.len() });
        }
        excerpt
    }

    /// Where a mark is in the excerpt.
    pub fn offset(&self, mark: usize) -> usize {
        self.marks[&mark]
    }

    /// The mark at an offset in the excerpt.
    pub fn mark(&self, offset: usize) -> Option<usize> {
        self.marks.iter().find(|&(_, &at)| at == offset).map(|(&mark, _)| mark)
    }

    fn push_line(&mut self, line: Range<usize>, marks: &[usize]) {
        let text = &self.file.text;
        let margin = if line.len() > LONG_LINE { MARGIN } else { LONG_LINE };
        let mut done = line.start;
        for stop in marks.iter().copied().map(Some).chain([None]) {
            let end = stop.map_or(line.end, |mark| text.floor_char_boundary(mark).min(line.end));
            let head = if done == line.start && stop.is_some() { 0 } else { margin };
            let tail = if stop.is_some() { margin } else { 0 };
            if end - done > head + tail + GAP.len() {
                self.push(&text[done..text.floor_char_boundary(done + head)]);
                self.text.push_str(GAP);
                done = text.floor_char_boundary(end - tail);
            }
            self.push(&text[done..end]);
            self.marks.extend(stop.map(|mark| (mark, self.text.len())));
            done = end;
        }
        self.text.push('\n');
    }

    fn push(&mut self, text: &str) {
        self.text.extend(text.chars().map(printable));
    }
}

/// A terminal would obey a control character instead of showing it.
pub fn printable(c: char) -> char {
    if c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c }
}
