//! From a file's encoding to UTF-8.

use std::borrow::Cow;

use super::refusal::{Cause, Result, reserve};

/// Drops a byte-order mark, and converts UTF-16 and UTF-32.
///
/// Any other text is left as it is: every code page spells digits as ASCII does, so a byte that
/// is no UTF-8 matters only where it stands among the numbers.
pub fn to_utf8(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let le32 = |unit| char::from_u32(u32::from_le_bytes(unit));
    let be32 = |unit| char::from_u32(u32::from_be_bytes(unit));
    // Without a mark, wide text shows by the zero bytes of its first characters.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => collect(units(bytes)?.map(le32))?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => collect(units(bytes)?.map(be32))?,
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] | [0x12, 0x22, _, 0, ..] | [1..=255, 0] => {
            from_utf16(units(bytes)?.map(u16::from_le_bytes))?
        }
        [0xfe, 0xff, ..] | [0, 1..=255, ..] | [0x22, 0x12, 0, ..] => {
            from_utf16(units(bytes)?.map(u16::from_be_bytes))?
        }
        _ => return Ok(bytes.strip_prefix(MARK).unwrap_or(bytes).into()),
    };
    Ok(text.into())
}

const MARK: &[u8] = "\u{feff}".as_bytes();

fn units<const N: usize>(bytes: &[u8]) -> Result<impl Iterator<Item = [u8; N]>> {
    match bytes.as_chunks() {
        (units, []) => Ok(units.iter().copied()),
        _ => Err(Cause::BrokenEncoding.into()),
    }
}

fn from_utf16(units: impl Iterator<Item = u16>) -> Result<Vec<u8>> {
    collect(char::decode_utf16(units).map(|c| c.ok()))
}

fn collect(characters: impl Iterator<Item = Option<char>>) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    for c in characters.skip_while(|&c| c == Some('\u{feff}')) {
        let c = c.unwrap_or(char::REPLACEMENT_CHARACTER);
        reserve(&mut text, c.len_utf8())?;
        text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Ok(text)
}
