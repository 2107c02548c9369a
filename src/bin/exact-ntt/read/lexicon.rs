//! The characters, words and lines that several stages must recognise alike.

use exact_ntt::poly::text::Numeral;

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// What parts the cells of a row, the surest first.
pub const DELIMITERS: [char; 4] = ['\t', ';', ',', ' '];
pub const BRACKETS: [(char, char); 3] = [('[', ']'), ('{', '}'), ('(', ')')];
pub const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
/// Where Unicode's private characters stand for the bytes that are no UTF-8.
pub const ESCAPES: u32 = 0xf700;

/// What programs print for a value that they lack. To skip one would shift every degree.
const PLACEHOLDERS: &str = "nan inf infinity na <na> n/a null none true false #n/a #value! \
                            #div/0! #ref! #name? #num! #null! #spill! #error!";

pub fn unescape(c: char) -> Option<u8> {
    u32::from(c).checked_sub(ESCAPES)?.try_into().ok()
}

/// Whether it marks a missing value. A spreadsheet fills a cell that is too narrow with `#`.
pub fn is_placeholder(word: &str) -> bool {
    let is_word = |known: &str| known.eq_ignore_ascii_case(word);
    word.len() > 1 && word.bytes().all(|byte| byte == b'#') || PLACEHOLDERS.split(' ').any(is_word)
}

/// The numeral that is all of `word`.
pub fn numeral(word: &str) -> Option<Numeral<'_>> {
    Numeral::scan(word).filter(|numeral| numeral.text.len() == word.len())
}

/// Whether it is a number, or stands for one.
pub fn is_value(word: &str) -> bool {
    numeral(word).is_some() || is_placeholder(word)
}

/// Whether it is a sign of a formula. A minus is not, as lists, dates and words have it too.
pub fn is_operator(c: char) -> bool {
    "+*^!·×⋅⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)
}

/// What stands between blanks, delimiters, quotes and brackets.
pub fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || ",;\"'[]{}()".contains(c));
    words.filter(|word| !word.is_empty())
}

/// The first line without its end, and the lines below. A line ends in LF, CR LF or CR.
pub fn split_line(text: &str) -> (&str, &str) {
    let end = text.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
    let (line, rest) = text.split_at(end.unwrap_or(text.len()));
    let below = rest.strip_prefix("\r\n").or(rest.get(1..));
    (line, below.unwrap_or(rest))
}

pub fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let next = |text| Some(split_line(text)).filter(|_| !text.is_empty());
    std::iter::successors(next(text), move |&(_, below)| next(below)).map(|(line, _)| line)
}

/// Of an address within `text`. Both count from 1, and columns count characters.
pub fn line_and_column(text: &str, address: usize) -> (usize, usize) {
    let before = &text[..address - text.as_ptr().addr()];
    let (above, line) = before.split_at(before.rfind(LINE_ENDS).map_or(0, |end| end + 1));
    (lines(above).count() + 1, line.chars().count() + 1)
}

/// What one of these pairs encloses, or else all of `text`.
pub fn unwrapped<'a>(text: &'a str, pairs: &[(char, char)]) -> &'a str {
    let inside = |&(opener, closer): &(char, char)| text.strip_prefix(opener)?.strip_suffix(closer);
    pairs.iter().find_map(inside).map_or(text, str::trim)
}

/// The start of the first line of `text`, safe to show on a terminal.
pub fn excerpt(text: &str) -> String {
    let show = |c: char| match c {
        '"' | '\'' | '\\' => c.to_string(),
        _ if unescape(c).is_some() => char::REPLACEMENT_CHARACTER.into(),
        _ => c.escape_debug().to_string(),
    };
    let mut line = split_line(text).0.trim_end().chars();
    String::from_iter(line.by_ref().take(40).map(show)) + line.next().map_or("", |_| "…")
}
