//! Offsets to lines and back. A line ends in LF, CRLF or CR, as in LSP.

use crate::Span;

/// The start of each line of a text. Lines count from 0.
#[derive(Clone, Debug)]
pub struct Lines {
    starts: Vec<u32>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        Self { starts: std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect() }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn line_of(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its ending. Past the last line, the empty span at the end of the text.
    pub fn span(&self, text: &str, line: usize) -> Span {
        let offset = |line: usize| self.starts.get(line).map_or(text.len(), |&start| start as usize);
        let start = offset(line);
        Span::new(start, start + text[start..offset(line.saturating_add(1))].trim_end_matches(['\r', '\n']).len())
    }

    /// The number of characters between the start of its line and `offset`.
    pub fn column_of(&self, text: &str, offset: u32) -> usize {
        text[self.starts[self.line_of(offset)] as usize..offset as usize].chars().count()
    }

    /// The line ending that `text` uses first, or LF.
    pub fn ending(&self, text: &str) -> &'static str {
        match self.starts.get(1).map(|&start| &text[..start as usize]) {
            Some(line) if line.ends_with("\r\n") => "\r\n",
            Some(line) if line.ends_with('\r') => "\r",
            _ => "\n",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_ending_breaks_once() {
        let text = "a\r\nβγ\rc\u{2028}d\n";
        let lines = Lines::new(text);
        let all: Vec<_> = (0..=lines.count()).map(|line| lines.span(text, line).text(text)).collect();
        assert_eq!(all, ["a", "βγ", "c\u{2028}d", "", ""]);
        assert_eq!((lines.line_of(5), lines.column_of(text, 5)), (1, 1));
        assert_eq!(lines.ending(text), "\r\n");
    }
}
