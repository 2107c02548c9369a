//! The roots of unity `w_k`, in the order of the tree's nodes.
//!
//! `w_0 = 1`, and `w_(2^j)` has order `2^(j+2)`. Indices with no bit in common multiply:
//! `w_(j+k) = w_j·w_k`. So one short table serves every length, and the rest follow from it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::shape::{ALIGNMENT, MAX_CHUNK_VECTORS};
use crate::buffer;
use crate::modular::{Constant, Factor, Field, Modulus};
use crate::simd::Vector;
use crate::tuning::transform::STORED_TWIDDLES;

type Table<T> = Factor<Vec<T>>;

#[derive(Debug)]
pub struct Twiddles<F: Field> {
    field: F,
    roots: Roots,
    /// The twiddles of a chunk at node 0 or 1, from which any other chunk's follow.
    first: Table<F::Lane>,
    /// A longer table. It is built once chunks have computed twice its entries, so a process that
    /// makes one product never pays for it.
    stored: OnceLock<Table<F::Lane>>,
    computed: AtomicUsize,
}

#[derive(Debug)]
struct Roots {
    modulus: Modulus,
    /// Entry j is `w_(2^j)`.
    generators: Vec<u64>,
}

impl Roots {
    fn new(modulus: Modulus, root: u64, levels: u32) -> Self {
        let squares = std::iter::successors(Some(root), |&w| Some(modulus.mul(w, w)));
        let mut generators: Vec<u64> = squares.take(levels as usize - 1).collect();
        generators.reverse();
        Self {
            modulus,
            generators,
        }
    }

    #[inline(never)]
    fn get(&self, node: usize) -> u64 {
        let bits = (0..usize::BITS - node.leading_zeros()).filter(|bit| node >> bit & 1 == 1);
        bits.fold(1, |w, bit| {
            self.modulus.mul(w, self.generators[bit as usize])
        })
    }

    /// How many there are, up to `most`.
    fn count(&self, most: usize) -> usize {
        1 << self.generators.len().min(most.ilog2() as usize)
    }
}

/// The twiddles at and below one node: those d levels down start at index `node << d`.
#[derive(Clone, Copy)]
pub struct Subtree<'a, T> {
    table: Factor<&'a [T]>,
    node: usize,
}

/// Memory for a subtree that lies past the stored table.
pub type Spare<T> = Option<Factor<[T; MAX_CHUNK_VECTORS]>>;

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

/// Fills `out` with the products of `w` and the multipliers whose `values` are given, in whole vectors.
#[inline(never)]
fn multiply<F: Field>(field: F, values: &[F::Lane], w: Constant, out: Factor<&mut [F::Lane]>) {
    field.run(
        #[inline(always)]
        move || {
            let w = field.broadcast(w);
            for start in (0..values.len()).step_by(F::LANES) {
                let product = field.mul_factors(Vector::load(field.cpu(), &values[start..]), w);
                product.value.store(&mut out.value[start..]);
                product.quotient.store(&mut out.quotient[start..]);
            }
        },
    );
}

/// The first twiddles, as many as each of the two lists has places: a power of two.
#[inline(never)]
fn table<F: Field>(field: F, roots: &Roots, lists: [Vec<F::Lane>; 2]) -> Table<F::Lane> {
    let [mut value, mut quotient] = lists;
    let len = value.len();
    let mut known = len.min(ALIGNMENT);
    for node in 0..known {
        let w = F::constant(&roots.modulus, roots.get(node)).lanes();
        (value[node], quotient[node]) = (w.value, w.quotient);
    }
    while known < len {
        let (lower, value) = value.split_at_mut(known);
        let (w, quotient) = (
            F::constant(&roots.modulus, roots.get(known)),
            &mut quotient[known..],
        );
        multiply(field, lower, w, Factor { value, quotient });
        known *= 2;
    }
    Factor { value, quotient }
}

impl<F: Field> Twiddles<F> {
    /// From a root of order `2^levels`, for `levels ≥ 2`.
    #[inline(never)]
    pub fn new(field: F, modulus: Modulus, root: u64, levels: u32) -> Self {
        let roots = Roots::new(modulus, root, levels);
        // At most 4 KiB each, whatever the length of the transform.
        const { assert!(MAX_CHUNK_VECTORS * size_of::<F::Lane>() <= 4096) };
        let list = || vec![F::Lane::default(); roots.count(MAX_CHUNK_VECTORS)];
        Self {
            field,
            first: table(field, &roots, [list(), list()]),
            roots,
            stored: OnceLock::new(),
            computed: AtomicUsize::new(0),
        }
    }

    #[inline(always)]
    fn table(&self) -> &Table<F::Lane> {
        self.stored.get().unwrap_or(&self.first)
    }

    /// `w_node`, reduced.
    pub fn root(&self, node: usize) -> u64 {
        self.roots.get(node)
    }

    /// `w_node`, as a multiplier.
    #[inline(never)]
    pub fn get(&self, node: usize) -> Factor<F::Lane> {
        match (
            self.table().value.get(node),
            self.table().quotient.get(node),
        ) {
            (Some(&value), Some(&quotient)) => Factor { value, quotient },
            _ => F::constant(&self.roots.modulus, self.root(node)).lanes(),
        }
    }

    /// The multipliers of a node and of its two children.
    #[inline]
    pub fn family(&self, node: usize) -> [Factor<F::Lane>; 3] {
        [self.get(node), self.get(2 * node), self.get(2 * node + 1)]
    }

    /// The twiddles that take `node` down to `leaves` leaves, at most a chunk's.
    #[inline(always)]
    pub fn subtree<'a>(
        &'a self,
        node: usize,
        leaves: usize,
        spare: &'a mut Spare<F::Lane>,
    ) -> Subtree<'a, F::Lane> {
        let Factor { value, quotient } = self.table();
        if (node + 1) * (leaves / 2) > value.len() {
            return self.compute_subtree(node, leaves, spare);
        }
        let table = Factor {
            value: &value[..],
            quotient,
        };
        Subtree { table, node }
    }

    /// Lays the subtree out as if it hung from node 1.
    #[inline(never)]
    fn compute_subtree<'a>(
        &self,
        node: usize,
        leaves: usize,
        spare: &'a mut Spare<F::Lane>,
    ) -> Subtree<'a, F::Lane> {
        let (modulus, lowest) = (&self.roots.modulus, leaves / 2);
        if (node + 1) * lowest <= STORED_TWIDDLES
            && self.computed.fetch_add(leaves, Ordering::Relaxed) > 2 * STORED_TWIDDLES
        {
            let list = || buffer::filled(self.roots.count(STORED_TWIDDLES), F::Lane::default());
            match (list(), list()) {
                (Ok(a), Ok(b)) => _ = self.stored.set(table(self.field, &self.roots, [a, b])),
                // The table only saves time, so it can wait for memory.
                _ => self.computed.store(0, Ordering::Relaxed),
            }
        }
        let Factor { value, quotient } = spare.get_or_insert_with(|| Factor {
            value: [Default::default(); MAX_CHUNK_VECTORS],
            quotient: [Default::default(); MAX_CHUNK_VECTORS],
        });
        // The first twiddle of each level is the square of the next level's.
        let (mut firsts, mut w) = (
            [0; MAX_CHUNK_VECTORS.ilog2() as usize],
            self.root(node * lowest),
        );
        for first in firsts[..leaves.ilog2() as usize].iter_mut().rev() {
            (*first, w) = (w, modulus.mul(w, w));
        }
        // A level under one vector spills over, and the next level overwrites that.
        for (depth, &first) in firsts[..leaves.ilog2() as usize].iter().enumerate() {
            let width = 1 << depth;
            let out = Factor {
                value: &mut value[width..],
                quotient: &mut quotient[width..],
            };
            multiply(
                self.field,
                &self.first.value[..width.max(F::LANES)],
                F::constant(modulus, first),
                out,
            );
        }
        let table = Factor {
            value: &value[..],
            quotient,
        };
        Subtree { table, node: 1 }
    }
}
