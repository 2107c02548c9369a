//! Which atoms a `!` follows. A pass must know that first, since they are counts.

use super::numeral::Numeral;
use crate::buffer;
use crate::error::Result;

pub struct Factorials {
    /// A bit for each tail of the text, by its length: whether it opens such a bracket.
    /// Empty where the text has no `!`.
    brackets: Vec<u8>,
}

impl Factorials {
    /// Looks no further than the first bracket past `max_depth`.
    pub fn find(text: &str, max_depth: usize) -> Result<Self> {
        let (mut brackets, mut open) = (Vec::new(), Vec::new());
        if text.contains('!') {
            brackets = buffer::zeroed(text.len() / 8 + 1)?;
            for (index, byte) in text.bytes().enumerate() {
                if open.len() > max_depth {
                    break;
                } else if byte == b'(' {
                    buffer::push(&mut open, text.len() - index)?;
                } else if byte == b')'
                    && let Some(tail) = open.pop()
                {
                    brackets[tail / 8] |= u8::from(is_next(&text[index + 1..])) << (tail % 8);
                }
            }
        }
        Ok(Self { brackets })
    }

    /// Whether this tail of the text begins with such an atom.
    #[inline]
    pub fn begins(&self, tail: &str) -> bool {
        let Some(bits) = self.brackets.get(tail.len() / 8) else {
            return false;
        };
        bits >> (tail.len() % 8) & 1 == 1
            || Numeral::scan(tail).is_some_and(|numeral| is_next(&tail[numeral.text.len()..]))
    }
}

fn is_next(rest: &str) -> bool {
    rest.trim_start().starts_with('!')
}
