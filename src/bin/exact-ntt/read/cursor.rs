//! A place in a text, and the small steps that every grammar takes from it.

use super::refusal::{Cause, Refusal, Result, excerpt};

/// What spreadsheets put in a cell that has no value. Each would otherwise pass for a comment.
const CELL_ERRORS: [&str; 9] = [
    "#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!",
];

const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// A text that is being read.
pub struct Cursor<'a> {
    pub(super) text: &'a [u8],
    /// The offset of the next byte.
    pub(super) at: usize,
    pub(super) max_exponent: u32,
    pub(super) notes: Vec<String>,
}

/// An opening quote or bracket that waits for its partner.
#[derive(Clone, Copy)]
pub(super) struct Opened {
    at: usize,
    opener: char,
    pub closer: char,
}

/// What a run of white space and comments held.
#[derive(Clone, Copy, Default)]
pub(super) struct Blank {
    pub line_break: bool,
    pub tabs: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a [u8], max_exponent: u32) -> Self {
        Self {
            // DOS ends a file with Ctrl-Z.
            text: text.strip_suffix(b"\x1a").unwrap_or(text),
            at: 0,
            max_exponent,
            notes: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    pub(super) fn since(&self, start: usize) -> &'a [u8] {
        &self.text[start..self.at]
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// The next character, and U+FFFD for a byte that is no UTF-8.
    #[inline]
    pub(super) fn peek(&self) -> Option<char> {
        match *self.text.get(self.at)? {
            byte @ ..0x80 => Some(byte.into()),
            _ => Some(first_character(self.rest())),
        }
    }

    /// Takes the next character if it is `wanted`, which U+FFFD never is.
    #[inline]
    pub(super) fn eat_if(&mut self, wanted: impl FnOnce(char) -> bool) -> Option<char> {
        let c = self.peek()?;
        (c != char::REPLACEMENT_CHARACTER && wanted(c)).then(|| {
            self.at += c.len_utf8();
            c
        })
    }

    pub(super) fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted.as_bytes());
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    pub(super) fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&b| wanted(b)).count();
        self.since(start)
    }

    pub(super) fn eat_line(&mut self) -> &'a [u8] {
        self.eat_while(|byte| !matches!(byte, b'\n' | b'\r'))
    }

    /// Takes a spreadsheet's empty row, such as `,,,`, if the rest of the line is one.
    pub(super) fn eat_empty_row(&mut self) -> bool {
        let start = self.at;
        let cells = self.eat_while(|byte| b",; \t".contains(&byte));
        let is_row = !cells.is_empty() && matches!(self.peek(), None | Some('\n' | '\r'));
        if !is_row {
            self.at = start;
        }
        is_row
    }

    /// Takes a sign, and says whether it is a minus.
    pub(super) fn eat_sign(&mut self) -> Option<bool> {
        let sign = self.eat_if(|c| matches!(c, '+' | '-' | '−' | '–'))?;
        Some(sign != '+')
    }

    /// Skips white space and comments.
    #[inline(always)]
    pub(super) fn skip_blank(&mut self) -> Blank {
        let mut blank = Blank::default();
        loop {
            match self.text.get(self.at) {
                Some(b' ') => {}
                Some(b'\n' | b'\r') => blank.line_break = true,
                Some(b'\t') => blank.tabs += 1,
                Some(b'#' | b'`' | 0x0b | 0x0c | 0x80..) if self.skip_rare_blank() => continue,
                _ => return blank,
            }
            self.at += 1;
        }
    }

    #[cold]
    fn skip_rare_blank(&mut self) -> bool {
        if self.peek() == Some('#') {
            return self.cell_error().is_none() && !self.eat_line().is_empty();
        } else if self.peek() == Some('`') {
            return self.eat_fence();
        }
        // Joining files leaves byte-order marks inside.
        let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
        self.eat_if(is_blank).is_some()
    }

    /// Takes Markdown's fence and the name of its language, if the line ends there.
    fn eat_fence(&mut self) -> bool {
        let start = self.at;
        let is_fence = self.eat("```") && {
            self.eat_while(|byte| byte.is_ascii_alphabetic());
            self.eat_line().trim_ascii().is_empty()
        };
        if !is_fence {
            self.at = start;
        }
        is_fence
    }

    fn cell_error(&self) -> Option<&'static str> {
        let is_next = |error: &&str| self.rest().starts_with(error.as_bytes());
        CELL_ERRORS.into_iter().find(is_next)
    }

    /// Takes the first of one of these pairs.
    pub(super) fn open(&mut self, pairs: &[(char, char)]) -> Option<Opened> {
        let (at, next) = (self.at, self.peek()?);
        let &(opener, closer) = pairs.iter().find(|pair| pair.0 == next)?;
        self.at += opener.len_utf8();
        Some(Opened { at, opener, closer })
    }

    pub(super) fn open_quote(&mut self) -> Option<Opened> {
        self.open(&QUOTES)
    }

    /// Takes the partner of what was opened, if anything was.
    pub(super) fn close(&mut self, opened: Option<Opened>, expected: &'static str) -> Result<()> {
        let Some(opened) = opened else { return Ok(()) };
        self.skip_blank();
        match self.eat_if(|c| c == opened.closer) {
            Some(_) => Ok(()),
            None if self.is_at_end() => Err(Cause::Unclosed(opened.opener).at(opened.at)),
            None => Err(self.unexpected(expected)),
        }
    }

    /// Checks that nothing more follows.
    pub(super) fn finish(&mut self, expected: &'static str) -> Result<()> {
        self.skip_blank();
        if self.is_at_end() {
            return Ok(());
        }
        Err(self.unexpected(expected))
    }

    /// Takes the digits of an exponent, if there are any.
    pub(super) fn eat_exponent(&mut self) -> Result<Option<u32>> {
        self.eat_exponent_in(['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'])
    }

    /// The same, for another way to write the ten digits.
    pub(super) fn eat_exponent_in(&mut self, digits: [char; 10]) -> Result<Option<u32>> {
        let (start, mut value) = (self.at, 0);
        while let Some(digit) = digits.iter().position(|&c| self.peek() == Some(c)) {
            self.at += digits[digit].len_utf8();
            value = 10 * value + digit as u64;
            if value > self.max_exponent.into() {
                return Err(Cause::ExponentTooLarge(self.max_exponent).at(start));
            }
        }
        Ok((self.at > start).then_some(value as u32))
    }

    /// Refuses whatever comes next.
    #[cold]
    pub(super) fn unexpected(&self, expected: &'static str) -> Refusal {
        let rest = self.rest();
        let is_next = |mark: &str| rest.starts_with(mark.as_bytes());
        if ["..", "…", "<<"].into_iter().any(is_next) {
            return Cause::CutShort.at(self.at);
        } else if let Some(error) = self.cell_error() {
            return Cause::Placeholder(error.into()).at(self.at);
        }
        let word = rest.split(|byte| b" \t\r\n,;".contains(byte)).next();
        let found = match self.peek() {
            None => "the end".into(),
            Some('\n' | '\r') => "the end of the line".into(),
            Some(' ' | '\t') => "a space".into(),
            Some(c @ (',' | ';')) => format!("`{c}`"),
            Some(char::REPLACEMENT_CHARACTER) => {
                format!("the byte {:#04x}; save the file as UTF-8 text", rest[0])
            }
            Some(_) => format!("`{}`", excerpt(word.unwrap_or(rest))),
        };
        Cause::Unexpected { found, expected }.at(self.at)
    }
}

fn first_character(bytes: &[u8]) -> char {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next();
    let first = chunk.and_then(|chunk| chunk.valid().chars().next());
    first.unwrap_or(char::REPLACEMENT_CHARACTER)
}
