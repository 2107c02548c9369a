//! The characters, words and lines that several stages must recognise alike.

use exact_ntt::poly::text::Numeral;

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// What parts the cells of a row, the surest first.
pub const DELIMITERS: [char; 5] = ['\t', ';', '|', ',', ' '];
pub const BRACKETS: [(char, char); 3] = [('[', ']'), ('{', '}'), ('(', ')')];
pub const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
/// Where Unicode's private characters stand for the bytes that are no UTF-8.
pub const ESCAPES: u32 = 0xf700;

/// What programs print for a value that they lack. To skip one would shift every degree.
const PLACEHOLDERS: &str = "nan inf infinity na <na> n/a n.a. n.d. k.a. tbd null none true false \
                            \\n #error #fehler #n/a #nv #yok #puuttuu #saknas";
/// LibreOffice's words for an error, as in `Err:502`.
const ERRORS: &str =
    "Err Erro Error Errore Erreur Fehler Fel Feil Fejl Fout Błąd Chyba Hiba Ошибка";

pub fn unescape(c: char) -> Option<u8> {
    u32::from(c).checked_sub(ESCAPES)?.try_into().ok()
}

/// Whether it marks a missing value. A spreadsheet fills a cell that is too narrow with `#`, and
/// writes its errors in the user's language: `#WERT!`, `#Н/Д`, `#HIÁNYZIK`, or `Err:502`.
pub fn is_placeholder(word: &str) -> bool {
    let is_error = |name: &str| {
        let is_sign = |c: char| {
            "/_".contains(c) || !c.is_ascii() && c.is_uppercase() || unescape(c).is_some()
        };
        let is_capitals = !name.contains(char::is_lowercase) && !has_digit(name);
        let is_cry = name.ends_with(['!', '?']) && !name.starts_with(char::is_lowercase);
        is_cry
            || is_capitals && name.contains(is_sign)
            || name.starts_with('#') && name.trim_matches('#').is_empty()
    };
    let is_code = |(name, _): (&str, _)| ERRORS.split(' ').any(|known| name == known);
    let is_known = |known: &str| known.eq_ignore_ascii_case(word);
    word.strip_prefix('#').is_some_and(is_error)
        || word.split_once(":5").is_some_and(is_code)
        || PLACEHOLDERS.split(' ').any(is_known)
}

/// One branch-free pass, which is all that a plain list pays for what it lacks.
pub fn has_byte(text: &str, is_one: impl Fn(u8) -> bool) -> bool {
    text.bytes()
        .fold(0, |any, byte| any | u8::from(is_one(byte)))
        != 0
}

/// Where a `part` of `text` begins.
pub fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

pub fn has_digit(text: &str) -> bool {
    text.contains(char::is_numeric)
}

/// Digits before any letter, but no date or time: `$5`, `1,5` and `5 mV` must not pass for text.
pub fn is_like_number(cell: &str) -> bool {
    let is_year_or_day = |part: &str| part.len() != 3 && part.parse::<u16>().is_ok();
    let is_date = || {
        let parts = Vec::from_iter(cell.splitn(4, ['-', '/', '.', ' ']));
        matches!(parts[..], [a, b, c] if (b.len() != 3 || !has_digit(b)) && is_year_or_day(a) && is_year_or_day(c))
    };
    let first = cell.chars().find(|&c| c.is_alphanumeric() || c == '#');
    cell.parse::<i64>().is_ok()
        || numeral(cell).is_some()
        || first.is_some_and(char::is_numeric) && !cell.contains(':') && !is_date()
}

pub fn begins_with_word(line: &str) -> bool {
    let line = line.trim_start_matches(|c| "\"'“‘([,;\t ".contains(c));
    // A lone byte of a code page could be a minus, and its pairs can pass for other UTF-8.
    let word = words(line).next().unwrap_or("");
    let is_letter = |c: char| c.is_alphabetic() || !c.is_ascii();
    let is_code_page = word.contains(|c| unescape(c).is_some())
        && word.chars().take(2).filter(|&c| is_letter(c)).count() == 2;
    is_code_page
        || line.starts_with("# of ")
        || line.starts_with(|c: char| c.is_alphabetic() || "%°>".contains(c))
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
    !c.is_ascii_alphanumeric() && "+*^!·×⋅⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)
}

/// What stands between blanks, delimiters, quotes and brackets.
pub fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || ",;|\"'[]{}()".contains(c));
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

/// Of an address, if it lies in `text`. Both count from 1, and columns count characters.
pub fn line_and_column(text: &str, address: usize) -> Option<(usize, usize)> {
    let before = text.get(..address.checked_sub(text.as_ptr().addr())?)?;
    let (above, line) = before.split_at(before.rfind(LINE_ENDS).map_or(0, |end| end + 1));
    Some((lines(above).count() + 1, line.chars().count() + 1))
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
