//! From a file's bytes to UTF-8 text.

use std::borrow::Cow;

use super::lexicon::ESCAPES;
use super::refusal::{Refusal, Result};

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
