//! From a file's bytes to UTF-8 text, without its `#` comments, Markdown's fences and stray marks.

use std::borrow::Cow;

use super::lexicon::{ESCAPES, is_placeholder, is_value, lines, words};
use super::refusal::{Refusal, Result};

/// Takes a comment's place. It is white space, yet a line that holds it is no empty row.
const FORM_FEED: char = '\x0c';

/// Converts UTF-16 and UTF-32. Every code page spells digits as ASCII does, so a byte that is no
/// UTF-8 matters only among the numbers. It is kept as a character of its own.
pub fn to_utf8(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let le32 = |unit| char::from_u32(u32::from_le_bytes(unit));
    let be32 = |unit| char::from_u32(u32::from_be_bytes(unit));
    let utf16 = |unit: fn(_) -> _| units(bytes).map(|all| char::decode_utf16(all.map(unit)));
    // Without a mark, UTF-16 and UTF-32 show by the zero bytes of their first characters.
    Ok(match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => collect(units(bytes)?.map(le32)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => collect(units(bytes)?.map(be32)),
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] | [0x12, 0x22, _, 0, ..] | [1..=255, 0] => {
            collect(utf16(u16::from_le_bytes)?.map(|c| c.ok()))
        }
        [0xfe, 0xff, ..] | [0, 1..=255, ..] | [0x22, 0x12, 0, ..] => {
            collect(utf16(u16::from_be_bytes)?.map(|c| c.ok()))
        }
        _ if bytes.iter().take(64).any(|&byte| byte == 0) => {
            return Err(Refusal::new("it is a binary file; save it as text or CSV"));
        }
        _ => {
            let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            let escape = |&byte: &u8| char::from_u32(ESCAPES + u32::from(byte));
            let characters = bytes.utf8_chunks().flat_map(|chunk| {
                let escaped = chunk.invalid().iter().map(escape);
                chunk.valid().chars().map(Some).chain(escaped)
            });
            str::from_utf8(bytes).map_or_else(|_| collect(characters), Cow::from)
        }
    })
}

fn units<const N: usize>(bytes: &[u8]) -> Result<impl Iterator<Item = [u8; N]>> {
    let cause = "the UTF-16 or UTF-32 text is cut off within a character; save it as UTF-8";
    match bytes.as_chunks() {
        (units, []) => Ok(units.iter().copied()),
        _ => Err(Refusal::new(cause)),
    }
}

fn collect(characters: impl Iterator<Item = Option<char>>) -> Cow<'static, str> {
    let characters = characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER));
    characters.skip_while(|&c| c == '\u{feff}').collect()
}

/// All but the comments keeps its line and its column.
pub fn without_comments(text: Cow<'_, str>) -> Cow<'_, str> {
    // One branch-free pass, which is all that a plain list pays.
    let is_special = |byte: u8| matches!(byte, b'#' | b'`' | 0x1a | 0xef);
    if !text.bytes().fold(false, |any, byte| any | is_special(byte)) {
        return text;
    }
    // DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    let text = text.trim_end_matches('\x1a').replace('\u{feff}', " ");
    let is_remark = |line: &&str| line.trim_start().starts_with('#') && !words(line).all(is_value);
    let (mut clean, mut lines, mut above) = (String::new(), lines(&text).peekable(), "");
    while let Some(line) = lines.next() {
        let is_rule = line.trim().bytes().all(|byte| byte == b'#');
        let is_banner = is_rule && (is_remark(&above) || lines.peek().is_some_and(is_remark));
        let language = line.trim().strip_prefix("```");
        let is_fence = language.is_some_and(|name| name.chars().all(char::is_alphabetic));
        let kept = before_comment(if is_banner || is_fence { "" } else { line });
        let kept = kept.trim_end().strip_suffix("```").unwrap_or(kept);
        clean.push_str(kept);
        clean.extend((kept.len() < line.len()).then_some(FORM_FEED));
        clean.push('\n');
        above = line;
    }
    clean.into()
}

/// A comment begins at a `#` that is neither quoted nor a spreadsheet's `#N/A` or `#####`.
fn before_comment(line: &str) -> &str {
    let mut is_quoted = false;
    for (at, mark) in line.match_indices(['"', '#']) {
        is_quoted ^= mark == "\"";
        if mark == "#" && !is_quoted && !line[..at].ends_with('#') {
            let mut words = words(&line[at..]);
            let is_joined = line[..at].ends_with(char::is_alphanumeric);
            let is_cell = !is_joined && words.next().is_some_and(is_placeholder);
            let is_heading = line[at..].trim_start_matches('#').starts_with(' ');
            if !is_cell || is_heading && !words.take(3).all(is_value) {
                return &line[..at];
            }
        }
    }
    line
}
