//! Why text was refused, and where.

use std::fmt;

/// The result of reading.
pub type Result<T> = std::result::Result<T, Refusal>;

/// A cause, and the place in the text where it was met.
#[derive(Debug)]
pub struct Refusal {
    cause: Box<Cause>,
    place: Place,
}

#[derive(Debug)]
enum Place {
    Nowhere,
    /// Lines are counted only for the refusal that is reported.
    Offset(usize),
    LineAndColumn(usize, usize),
}

/// What is wrong with a text. Each string is an [`excerpt`] of it.
#[derive(Debug)]
pub enum Cause {
    Empty,
    OnlyTitles(String),
    BrokenEncoding,
    Unexpected {
        found: String,
        expected: &'static str,
    },
    Unclosed(char),
    NotInteger(String),
    NotFinite(String),
    MissingValue,
    Placeholder(String),
    CutShort,
    PointOrGrouping(String),
    ListOrGrouping(String),
    MixedSeparators,
    Table,
    NotPairs,
    NotOneInteger,
    SecondVariable(char, char),
    NegativeExponent,
    VariableE,
    ImaginaryUnit(char),
    LoneLetter(char),
    ExponentTooLarge(u32),
    ModulusTooLarge(u64),
    ModulusNotPositive,
    OutOfMemory(u128),
    Library(exact_ntt::Error),
}

impl Cause {
    /// Refuses the text at a byte offset.
    #[cold]
    pub fn at(self, offset: usize) -> Refusal {
        Refusal {
            place: Place::Offset(offset),
            ..self.into()
        }
    }
}

impl From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        let (cause, place) = (Box::new(cause), Place::Nowhere);
        Self { cause, place }
    }
}

impl From<exact_ntt::Error> for Refusal {
    fn from(error: exact_ntt::Error) -> Self {
        Cause::Library(error).into()
    }
}

impl Refusal {
    pub(super) fn located_in(mut self, text: &[u8]) -> Self {
        if let Place::Offset(offset) = self.place {
            let (line, column) = line_and_column(text, offset);
            self.place = Place::LineAndColumn(line, column);
        }
        self
    }
}

/// Both count from 1, and columns count characters. A line ends in LF, CR LF or CR.
pub fn line_and_column(text: &[u8], offset: usize) -> (usize, usize) {
    let (mut line, mut column, mut previous) = (1, 1, 0);
    for &byte in &text[..offset] {
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\n' | b'\r' => (line, column) = (line + 1, 1),
            0x80..0xc0 => {}
            _ => column += 1,
        }
        previous = byte;
    }
    (line, column)
}

/// The start of the first line of `text`, safe to show on a terminal.
pub fn excerpt(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let start = String::from_utf8_lossy(&text[..text.len().min(4 * SHOWN + 4)]);
    let mut line = start.chars().take_while(|c| !matches!(c, '\n' | '\r'));
    let mut shown = String::new();
    for c in line.by_ref().take(SHOWN) {
        match c {
            '"' | '\'' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    if shown.chars().count() >= SHOWN && line.next().is_some() {
        shown.push('…');
    }
    shown
}

/// Makes room for `more` items, or says that the memory cannot be had.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| {
        let wanted = (items.len() as u128 + more as u128).max(2 * items.capacity() as u128);
        Cause::OutOfMemory(wanted * size_of::<T>() as u128).into()
    })
}

/// `Vec::push` that cannot abort.
#[inline(always)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    if items.len() == items.capacity() {
        reserve(items, 1)?;
    }
    items.push(item);
    Ok(())
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Nowhere => {}
            Place::Offset(offset) => write!(f, "byte {offset}: ")?,
            Place::LineAndColumn(line, column) => write!(f, "line {line}, column {column}: ")?,
        }
        self.cause.fmt(f)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "it is empty: there are no numbers to read"),
            Self::OnlyTitles(line) => write!(
                f,
                "there are no numbers: `{line}` begins with a word, so it is a title"
            ),
            Self::BrokenEncoding => write!(
                f,
                "the UTF-16 or UTF-32 text is cut off within a character; save it as UTF-8"
            ),
            Self::Unexpected { found, expected } => write!(f, "expected {expected}, found {found}"),
            Self::Unclosed(opener) => write!(f, "this `{opener}` is never closed"),
            Self::NotInteger(term) => write!(f, "`{term}` is not an integer"),
            Self::NotFinite(term) => write!(f, "{term} is too large for floating point"),
            Self::MissingValue => write!(
                f,
                "a value is missing, which would shift every degree after it; write 0 for zero"
            ),
            Self::Placeholder(word) => {
                write!(f, "`{word}` marks a missing value; write a number there")
            }
            Self::CutShort => write!(
                f,
                "the list was cut short when it was printed; print it in full"
            ),
            Self::PointOrGrouping(term) => write!(
                f,
                "the point in `{term}` could be digit grouping; write {} if it is, \
                 or {} if it is a decimal point",
                term.replace('.', ""),
                term.trim_end_matches('0').trim_end_matches('.')
            ),
            Self::ListOrGrouping(text) => write!(
                f,
                "`{text}` could be digit grouping; write {} for one number, or [{}] for a list",
                text.replace(|c: char| c == ',' || c.is_whitespace(), ""),
                text.replace(char::is_whitespace, ",").replace(',', ", ")
            ),
            Self::MixedSeparators => write!(
                f,
                "mixed separators: this could be grouped digits, decimal commas or a table; \
                 use one kind of separator, and none inside a number"
            ),
            Self::Table => write!(
                f,
                "mixed separators: rows of several columns are a table, or grouped digits; \
                 give one row or one column, with no separator inside a number"
            ),
            Self::NotPairs => write!(
                f,
                "this row is not one `re im` pair; for a list of reals, put it in brackets"
            ),
            Self::NotOneInteger => write!(
                f,
                "a factor is one integer, whose digits may be grouped in threes; \
                 give each factor as an operand of its own"
            ),
            Self::SecondVariable(first, second) => write!(
                f,
                "this is not a polynomial in one variable: it has both {first} and {second}"
            ),
            Self::NegativeExponent => {
                write!(f, "this is not a polynomial: an exponent is negative")
            }
            Self::VariableE => write!(
                f,
                "this e could be the variable or a power of ten; use another letter"
            ),
            Self::ImaginaryUnit(letter) => write!(
                f,
                "{letter} could be a variable or the imaginary unit; \
                 write complex values as one `re im` pair a line"
            ),
            Self::LoneLetter(letter) => write!(
                f,
                "{letter} alone on the first line could be a header or a term; \
                 put # before a header, or join the line to the next"
            ),
            Self::ExponentTooLarge(limit) => {
                write!(f, "this exponent is past the limit of {limit}")
            }
            Self::ModulusTooLarge(bits) => write!(f, "this is past the limit of {bits} bits"),
            Self::ModulusNotPositive => write!(
                f,
                "the modulus is 0 or negative; any modulus from 1 up works"
            ),
            Self::OutOfMemory(bytes) => {
                write!(f, "out of memory: {bytes} bytes could not be reserved")
            }
            Self::Library(error) => error.fmt(f),
        }
    }
}
