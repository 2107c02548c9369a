//! The product of many words, by a product tree.

use std::hint::select_unpredictable;

use super::arithmetic::{mul_add, scale, trimmed};
use super::multiply::mul_into;
use super::scratch::Scratch;
use crate::error::Result;
use crate::parallel;
use crate::tuning::limbs::{TREE_WORK_PER_LIMB, WORD_PRODUCT_LEAF};

/// The product of at least one word, with no zero limb on top. It overwrites the first words.
pub fn multiply_words(words: &mut [u64]) -> Result<&[u64]> {
    let len = pack(words);
    let words = &mut words[..len];
    multiply_in_place(words)?;
    Ok(trimmed(words))
}

/// Multiplies neighbours for as long as their product fits a word. Returns how many words are left.
fn pack(words: &mut [u64]) -> usize {
    let (mut last, mut product) = (0, 1);
    for index in 0..words.len() {
        let word = words[index];
        let (low, high) = mul_add(product, word, 0, 0);
        last += usize::from(high != 0);
        product = select_unpredictable(high == 0, low, word);
        words[last] = product;
    }
    last + 1
}

/// Turns words into the limbs of their product.
pub fn multiply_in_place(words: &mut [u64]) -> Result<()> {
    let len = words.len();
    if len <= WORD_PRODUCT_LEAF {
        for index in 1..len {
            let (product, rest) = words.split_at_mut(index);
            rest[0] = scale(product, rest[0], 0);
        }
        return Ok(());
    }
    let (left, right) = words.split_at_mut(len / 2);
    let (first, later) = (|| multiply_in_place(left), || multiply_in_place(right));
    parallel::try_join(len.saturating_mul(TREE_WORK_PER_LIMB), first, later)?;
    let mut scratch = Scratch::new();
    let halves = scratch.limbs(len)?;
    halves.copy_from_slice(words);
    mul_into(words, &halves[..len / 2], &halves[len / 2..])
}
