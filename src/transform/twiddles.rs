//! The roots of unity `w_k`, in the order of the tree's nodes.
//!
//! `w_0 = 1`, and `w_(2^j)` has order `2^(j+2)`. Indices with no bit in common multiply:
//! `w_(j+k) = w_j·w_k`. So one short table serves every length, and the rest follow from it.

use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::shape::{ALIGNMENT, MAX_CHUNK_VECTORS};
use crate::buffer::{self, Buffer};
use crate::cache::Once;
use crate::error::Result;
use crate::modular::{Constant, Factor, Field, WordModulus};
use crate::simd::{Lane, Vector};
use crate::tuning::transform::STORED_TWIDDLES;

type Table<T> = Factor<Vec<T>>;

/// What the tables need of a field. They are compiled once for each type of lane.
pub trait Multipliers<T>: Send + Sync + RefUnwindSafe {
    fn lanes(&self) -> usize;
    fn prepare(&self, modulus: &WordModulus, w: u64) -> Constant;
    /// Fills `out` with the products of `w` and the multipliers whose `values` are given, in whole vectors.
    fn multiply(&self, values: &[T], w: Constant, out: Factor<&mut [T]>);
}

impl<F: Field> Multipliers<F::Lane> for F {
    fn lanes(&self) -> usize {
        F::LANES
    }

    fn prepare(&self, modulus: &WordModulus, w: u64) -> Constant {
        F::constant(modulus, w)
    }

    fn multiply(&self, values: &[F::Lane], w: Constant, out: Factor<&mut [F::Lane]>) {
        let field = *self;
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
}

pub struct Twiddles<T> {
    field: Box<dyn Multipliers<T>>,
    modulus: WordModulus,
    /// Entry j is `w_(2^j)`.
    generators: Vec<u64>,
    /// The twiddles of a chunk at node 0 or 1, from which any other chunk's follow.
    first: Table<T>,
    /// A longer table. It is built once chunks have computed twice its entries, so a process that
    /// makes one product never pays for it.
    stored: Once<Table<T>>,
    computed: AtomicUsize,
}

/// The twiddles at and below one node: those d levels down start at index `node << d`.
#[derive(Clone, Copy)]
pub struct Subtree<'a, T> {
    table: Factor<&'a [T]>,
    node: usize,
}

/// Memory for the values and quotients of a subtree that lies past the stored table.
pub type Spare<T> = Option<[[T; MAX_CHUNK_VECTORS]; 2]>;

impl<'a, T> Subtree<'a, T> {
    /// The level of `width` nodes, as values and quotients.
    #[inline(always)]
    pub fn level(self, width: usize) -> (&'a [T], &'a [T]) {
        let range = self.node * width..(self.node + 1) * width;
        let Factor { value, quotient } = self.table;
        (&value[range.clone()], &quotient[range])
    }
}

impl<T: Lane> Twiddles<T> {
    /// From a root of order `2^levels`, for `levels ≥ 2`.
    #[inline(never)]
    pub fn new(
        field: Box<dyn Multipliers<T>>,
        modulus: WordModulus,
        root: u64,
        levels: u32,
    ) -> Self {
        let squares = std::iter::successors(Some(root), |&w| Some(modulus.mul(w, w)));
        let mut twiddles = Self {
            field,
            modulus,
            generators: squares.take(levels as usize - 1).collect(),
            first: Table::default(),
            stored: Once::new(),
            computed: AtomicUsize::new(0),
        };
        twiddles.generators.reverse();
        // At most 4 KiB each, whatever the length of the transform.
        const { assert!(MAX_CHUNK_VECTORS * size_of::<T>() <= 4096) };
        let list = || vec![T::default(); twiddles.count(MAX_CHUNK_VECTORS)];
        twiddles.first = twiddles.filled(list(), list());
        twiddles
    }

    /// How many there are, up to `most`.
    fn count(&self, most: usize) -> usize {
        1 << self.generators.len().min(most.ilog2() as usize)
    }

    /// The first twiddles, as many as each of the two lists has places: a power of two.
    #[inline(never)]
    fn filled(&self, mut value: Vec<T>, mut quotient: Vec<T>) -> Table<T> {
        let mut known = value.len().min(ALIGNMENT);
        for node in 0..known {
            let w = self.multiplier(self.root(node)).lanes();
            (value[node], quotient[node]) = (w.value, w.quotient);
        }
        while known < value.len() {
            let ((lower, value), quotient) = (value.split_at_mut(known), &mut quotient[known..]);
            let w = self.multiplier(self.root(known));
            self.field.multiply(lower, w, Factor { value, quotient });
            known *= 2;
        }
        Factor { value, quotient }
    }

    #[inline(always)]
    fn table(&self) -> &Table<T> {
        self.stored.get().unwrap_or(&self.first)
    }

    fn multiplier(&self, w: u64) -> Constant {
        self.field.prepare(&self.modulus, w)
    }

    /// `w_node`, reduced.
    #[inline(never)]
    fn root(&self, node: usize) -> u64 {
        let bits = (0..usize::BITS - node.leading_zeros()).filter(|bit| node >> bit & 1 == 1);
        let times = |w, bit| self.modulus.mul(w, self.generators[bit as usize]);
        bits.fold(1, times)
    }

    /// `w_node`, as a multiplier.
    #[inline(never)]
    pub fn get(&self, node: usize) -> Factor<T> {
        let table = self.table();
        match (table.value.get(node), table.quotient.get(node)) {
            (Some(&value), Some(&quotient)) => Factor { value, quotient },
            _ => self.multiplier(self.root(node)).lanes(),
        }
    }

    /// The multipliers of a node and of its two children.
    #[inline]
    pub fn family(&self, node: usize) -> [Factor<T>; 3] {
        [self.get(node), self.get(2 * node), self.get(2 * node + 1)]
    }

    /// The twiddles that take `node` down to `leaves` leaves, at most a chunk's.
    #[inline(always)]
    pub fn subtree<'a>(
        &'a self,
        node: usize,
        leaves: usize,
        spare: &'a mut Spare<T>,
    ) -> Subtree<'a, T> {
        let Factor { value, quotient } = self.table();
        if (node + 1) * (leaves / 2) > value.len() {
            return self.computed(node, leaves, spare);
        }
        let (value, quotient) = (&value[..], &quotient[..]);
        let table = Factor { value, quotient };
        Subtree { table, node }
    }

    /// Lays the subtree out as if it hung from node 1.
    #[inline(never)]
    fn computed<'a>(&self, node: usize, leaves: usize, spare: &'a mut Spare<T>) -> Subtree<'a, T> {
        let (lowest, levels) = (leaves / 2, leaves.ilog2() as usize);
        if (node + 1) * lowest <= STORED_TWIDDLES
            && self.computed.fetch_add(leaves, Ordering::Relaxed) > 2 * STORED_TWIDDLES
        {
            let list = || buffer::filled(self.count(STORED_TWIDDLES), T::default());
            let make = || Ok(self.filled(list()?, list()?));
            if self.stored.get_or_try(make).is_err() {
                // The table only saves time, so it can wait for memory.
                self.computed.store(0, Ordering::Relaxed);
            }
        }
        let [value, quotient] = spare.get_or_insert_with(|| [[T::default(); _]; 2]);
        // The first twiddle of each level is the square of the next level's.
        let mut firsts = [self.root(node * lowest); MAX_CHUNK_VECTORS.ilog2() as usize];
        for depth in (1..levels).rev() {
            firsts[depth - 1] = self.modulus.mul(firsts[depth], firsts[depth]);
        }
        // A level under one vector spills over, and the next level overwrites that.
        for (depth, &first) in firsts[..levels].iter().enumerate() {
            let (width, w) = (1 << depth, self.multiplier(first));
            let (value, quotient) = (&mut value[width..], &mut quotient[width..]);
            let below = &self.first.value[..width.max(self.field.lanes())];
            self.field.multiply(below, w, Factor { value, quotient });
        }
        let (value, quotient) = (&value[..], &quotient[..]);
        let table = Factor { value, quotient };
        Subtree { table, node: 1 }
    }

    /// The levels within the `leaves` of the tree at `root`: for each pair of leaves and each depth,
    /// a vector of values and one of quotients.
    #[inline(never)]
    pub fn within_leaves(&self, root: usize, leaves: usize) -> Result<Buffer> {
        let (lanes, depths) = (self.field.lanes(), self.field.lanes().ilog2() as usize);
        let mut table = Buffer::with_rows(leaves, depths * lanes * size_of::<T>() / 8)?;
        // A twiddle is the product of one for its pair and one for its place in the pair.
        let places = Vec::from_iter((0..lanes).map(|node| self.root(node)));
        let rows = buffer::cast_mut::<u64, T>(&mut table).chunks_exact_mut(2 * lanes);
        for (index, vectors) in rows.enumerate() {
            let (pair, depth) = (index / depths, index % depths);
            let base = self.root((root * leaves + 2 * pair) << depth);
            let (values, quotients) = vectors.split_at_mut(lanes);
            let width = lanes >> (depth + 1);
            for (node, &place) in places[..2 << depth].iter().enumerate() {
                let w = self.multiplier(self.modulus.mul(base, place)).lanes();
                values[node * width..][..width].fill(w.value);
                quotients[node * width..][..width].fill(w.quotient);
            }
        }
        Ok(table)
    }
}
