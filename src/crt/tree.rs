//! The product tree of word moduli: remainders go down it, and linear combinations come up
//! (Borodin and Moenck, "Fast modular transforms", 1974).

use crate::buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{add, add_multiple, assign, scale, trimmed};
use crate::limbs::division::divide_into;
use crate::limbs::scratch::Scratch;
use crate::limbs::{mul_into, product};
use crate::modular::WordModulus;
use crate::parallel::try_join;
use crate::tuning::limbs::{LEAF_MODULI, TREE_WORK_PER_LIMB};

/// A node. Its methods take one value for each of its moduli, and the left half has `len / 2`.
#[derive(Clone, PartialEq, Eq)]
pub struct ProductTree {
    /// The product M of the moduli, with no zero limb on top.
    pub product: Vec<u64>,
    pub below: Below,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Below {
    /// M over each modulus, in as many limbs as M.
    Cofactors(Vec<u64>),
    Halves(Box<[ProductTree; 2]>),
}

/// The work of a node with `len` moduli, as the bytes of a plain pass.
fn work(len: usize) -> usize {
    len.saturating_mul(TREE_WORK_PER_LIMB)
}

impl ProductTree {
    pub fn new(moduli: &[WordModulus]) -> Result<Self> {
        if moduli.len() <= LEAF_MODULI {
            return Self::leaf(moduli);
        }
        let (left, right) = moduli.split_at(moduli.len() / 2);
        let halves = try_join(work(moduli.len()), || Self::new(left), || Self::new(right))?;
        // Boxes abort where they fail. Each node stands for about a leaf's cofactors in memory.
        buffer::check_headroom(8 * (LEAF_MODULI * LEAF_MODULI) as u128)?;
        let product = product(&halves[0].product, &halves[1].product)?;
        Ok(Self {
            product: buffer::copied(trimmed(&product))?,
            below: Below::Halves(Box::new(halves)),
        })
    }

    fn leaf(moduli: &[WordModulus]) -> Result<Self> {
        let mut product = buffer::reserved(moduli.len() + 1)?;
        product.push(1);
        for modulus in moduli {
            let carry = scale(&mut product, modulus.value(), 0);
            product.extend((carry != 0).then_some(carry));
        }
        let mut cofactors = buffer::zeroed(moduli.len() * product.len())?;
        // Limb by limb for all moduli at once, so that no division waits for the one before.
        let mut rests = [0; LEAF_MODULI];
        for (place, &limb) in product.iter().enumerate().rev() {
            let cofactors = cofactors.chunks_exact_mut(product.len());
            for ((cofactor, rest), modulus) in cofactors.zip(&mut rests).zip(moduli) {
                (cofactor[place], *rest) = modulus.div_step(*rest, limb);
            }
        }
        let below = Below::Cofactors(cofactors);
        Ok(Self { product, below })
    }

    /// A value that is congruent to `value` modulo M, and no longer than M.
    pub fn reduce<'a>(&self, scratch: &'a mut Scratch, value: &'a [u64]) -> Result<&'a [u64]> {
        let (value, len) = (trimmed(value), self.product.len());
        if value.len() <= len {
            return Ok(value);
        }
        let limbs = scratch.limbs(2 * value.len() + 1 - len)?;
        let (rest, quotient) = limbs.split_at_mut(value.len());
        rest.copy_from_slice(value);
        divide_into(quotient, rest, &self.product)?;
        Ok(&rest[..len])
    }

    /// Writes `value` modulo each of the node's moduli.
    pub fn remainders(&self, out: &mut [u64], moduli: &[WordModulus], value: &[u64]) -> Result<()> {
        let mut scratch = Scratch::new();
        let value = self.reduce(&mut scratch, value)?;
        let Below::Halves(halves) = &self.below else {
            remainders_by_limbs(out, moduli, value);
            return Ok(());
        };
        let (left, right) = moduli.split_at(moduli.len() / 2);
        let (left_out, right_out) = out.split_at_mut(left.len());
        let first = || halves[0].remainders(left_out, left, value);
        let later = || halves[1].remainders(right_out, right, value);
        try_join(work(moduli.len()), first, later).map(drop)
    }

    /// Writes `Σ terms[i]·M/m[i]` in one limb more than M. It fits, as no term is over its modulus.
    pub fn linear_combination(&self, out: &mut [u64], terms: &[u64]) -> Result<()> {
        let [left, right] = match &self.below {
            Below::Halves(halves) => &**halves,
            Below::Cofactors(cofactors) => {
                let len = self.product.len();
                out.fill(0);
                for (cofactor, &term) in cofactors.chunks_exact(len).zip(terms) {
                    out[len] += add_multiple(out, cofactor, term);
                }
                return Ok(());
            }
        };
        // A half's sum, times the other half's product.
        let share = |out: &mut [u64], own: &Self, other: &Self, terms: &[u64]| {
            let mut scratch = Scratch::new();
            let sum = scratch.limbs(own.product.len() + 1)?;
            own.linear_combination(sum, terms)?;
            mul_into(out, sum, &other.product)
        };
        let len = left.product.len() + right.product.len() + 1;
        let mut scratch = Scratch::new();
        let shares = scratch.limbs(2 * len)?;
        let (first, second) = shares.split_at_mut(len);
        let (left_terms, right_terms) = terms.split_at(terms.len() / 2);
        let lower = || share(first, left, right, left_terms);
        let upper = || share(second, right, left, right_terms);
        try_join(work(terms.len()), lower, upper)?;
        add(first, second);
        assign(out, first);
        Ok(())
    }
}

/// Writes `value` modulo each modulus, by Horner's rule for all of them at once.
fn remainders_by_limbs(out: &mut [u64], moduli: &[WordModulus], value: &[u64]) {
    out.fill(0);
    for &limb in value.iter().rev() {
        for (rest, modulus) in out.iter_mut().zip(moduli) {
            *rest = modulus.div_step(*rest, limb).1;
        }
    }
}

/// The moduli with their reciprocals, unless one is zero.
pub fn with_reciprocals(values: &[u64]) -> Result<Vec<WordModulus>> {
    buffer::checked_len(values.len() as u128)?;
    buffer::try_collected(values.iter().map(|&value| WordModulus::new(value)))
}
