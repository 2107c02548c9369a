//! The roots of unity `w_k`, in the order of the tree's nodes.
//!
//! `w_0 = 1`, and `w_(2^j)` has order `2^(j+2)`. Indices with no bit in common multiply:
//! `w_(j+k) = w_j·w_k`. So one short table serves every length, and the rest follow from it.

use crate::modular::{Constant, Factor, Field, Modulus};
use crate::simd::{Cpu, Vector};

/// The most twiddles that a prime stores for each direction.
const STORED: usize = 1 << 13;
/// Room for the twiddles of one chunk.
pub const CHUNK_TWIDDLES: usize = 1 << 9;

#[derive(Debug)]
pub struct Twiddles<F: Field> {
    field: F,
    modulus: Modulus,
    /// Entry j is `w_(2^j)`.
    generators: Vec<u64>,
    table: Factor<Vec<F::Lane>>,
}

/// The twiddles at and below one node: those d levels down start at index `node << d`.
#[derive(Clone, Copy)]
pub struct Subtree<'a, T> {
    table: Factor<&'a [T]>,
    node: usize,
}

/// Room to compute a subtree that lies past the stored table.
pub type Spare<T> = Option<Factor<[T; CHUNK_TWIDDLES]>>;

impl<'a, T> Subtree<'a, T> {
    /// The level of `width` nodes, as values and quotients.
    #[inline(always)]
    pub fn level(self, width: usize) -> (&'a [T], &'a [T]) {
        let range = self.node * width..(self.node + 1) * width;
        (
            &self.table.value[range.clone()],
            &self.table.quotient[range],
        )
    }
}

impl<F: Field> Twiddles<F> {
    /// From a root of order `2^levels`, for `levels ≥ 2`.
    pub fn new(field: F, modulus: Modulus, root: u64, levels: u32) -> Self {
        let squares = std::iter::successors(Some(root), |&w| Some(modulus.mul(w, w)));
        let mut generators: Vec<u64> = squares.take(levels as usize - 1).collect();
        generators.reverse();

        let len = (1u64 << (levels - 1)).min(STORED as u64) as usize;
        let zeros = || vec![F::Lane::default(); len + F::LANES];
        let (mut values, mut quotients) = (zeros(), zeros());
        let one = F::constant(&modulus, 1).lanes();
        (values[0], quotients[0]) = (one.value, one.quotient);
        field.cpu().run(
            #[inline(always)]
            || {
                for (j, &generator) in generators[..len.ilog2() as usize].iter().enumerate() {
                    let w = field.broadcast(F::constant(&modulus, generator));
                    // A level under one vector spills over, and the next level overwrites that.
                    for i in (0..1 << j).step_by(F::LANES) {
                        let product = field.mul_factors(Vector::load(field.cpu(), &values[i..]), w);
                        product.value.store(&mut values[(1 << j) + i..]);
                        product.quotient.store(&mut quotients[(1 << j) + i..]);
                    }
                }
            },
        );
        Self {
            field,
            modulus,
            generators,
            table: Factor {
                value: values,
                quotient: quotients,
            },
        }
    }

    fn stored(&self) -> usize {
        self.table.value.len() - F::LANES
    }

    /// `w_node`, reduced.
    pub fn root(&self, node: usize) -> u64 {
        let bits = (0..usize::BITS - node.leading_zeros()).filter(|bit| node >> bit & 1 == 1);
        bits.fold(1, |w, bit| {
            self.modulus.mul(w, self.generators[bit as usize])
        })
    }

    /// `w_node`, as a multiplier.
    #[inline]
    pub fn get(&self, node: usize) -> Factor<F::Lane> {
        if node >= self.stored() {
            return F::constant(&self.modulus, self.root(node)).lanes();
        }
        Factor {
            value: self.table.value[node],
            quotient: self.table.quotient[node],
        }
    }

    /// The multipliers of a node and of its two children.
    #[inline]
    pub fn family(&self, node: usize) -> [Factor<F::Lane>; 3] {
        [node, 2 * node, 2 * node + 1].map(|node| self.get(node))
    }

    /// The twiddles that take `node` down to `leaves` leaves, at most [`CHUNK_TWIDDLES`].
    #[inline(always)]
    pub fn subtree<'a>(
        &'a self,
        node: usize,
        leaves: usize,
        spare: &'a mut Spare<F::Lane>,
    ) -> Subtree<'a, F::Lane> {
        let (value, quotient, node) = if (node + 1) * (leaves / 2) <= self.stored() {
            (&self.table.value[..], &self.table.quotient[..], node)
        } else {
            let table = self.compute_subtree(node, leaves, spare);
            (&table.value[..], &table.quotient[..], 1)
        };
        Subtree {
            table: Factor { value, quotient },
            node,
        }
    }

    /// Lays the subtree out as if it hung from node 1.
    #[inline(never)]
    fn compute_subtree<'a>(
        &self,
        node: usize,
        leaves: usize,
        spare: &'a mut Spare<F::Lane>,
    ) -> &'a Factor<[F::Lane; CHUNK_TWIDDLES]> {
        let table = spare.get_or_insert_with(|| Factor {
            value: [Default::default(); CHUNK_TWIDDLES],
            quotient: [Default::default(); CHUNK_TWIDDLES],
        });
        // The first twiddle of each level is the square of the next level's.
        let mut firsts = [Constant::default(); CHUNK_TWIDDLES.ilog2() as usize];
        let firsts = &mut firsts[..leaves.ilog2() as usize];
        let mut w = self.root(node * (leaves / 2));
        for first in firsts.iter_mut().rev() {
            *first = F::constant(&self.modulus, w);
            w = self.modulus.mul(w, w);
        }
        let field = self.field;
        field.cpu().run(
            #[inline(always)]
            || {
                for (depth, &first) in firsts.iter().enumerate() {
                    let (width, w) = (1 << depth, field.broadcast(first));
                    let len = F::LANES.max(width);
                    let stored = self.table.value[..len].chunks_exact(F::LANES);
                    let values = table.value[width..][..len].chunks_exact_mut(F::LANES);
                    let quotients = table.quotient[width..][..len].chunks_exact_mut(F::LANES);
                    for ((stored, values), quotients) in stored.zip(values).zip(quotients) {
                        let product = field.mul_factors(Vector::load(field.cpu(), stored), w);
                        product.value.store(values);
                        product.quotient.store(quotients);
                    }
                }
            },
        );
        table
    }
}
