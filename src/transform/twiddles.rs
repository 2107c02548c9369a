//! The roots of unity `w_k`, in the order of the tree's nodes.
//!
//! `w_0 = 1`, and `w_(2^j)` has order `2^(j+2)`. Indices with no bit in common multiply:
//! `w_(j+k) = w_j·w_k`. So one short table serves every length, and the rest follow from it.

use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::shape::{ALIGNMENT, MAX_CHUNK_VECTORS};
use crate::buffer;
use crate::cache::Once;
use crate::error::Result;
use crate::modular::{Constant, Factor, Field, WordModulus};
use crate::simd::{Lane, Vector};
use crate::tuning::transform::STORED_TWIDDLES;

/// The rows whose every twiddle the first table holds.
pub const BLOCK_ROWS: usize = 2 * MAX_CHUNK_VECTORS;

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
    stored_len: usize,
    computed: AtomicUsize,
    /// For each block of rows, a vector's worth of the powers of its first point.
    twists: Once<Vec<u64>>,
    lanes: usize,
}

/// The twiddles at and below one node: those d levels down start at index `node << d`.
#[derive(Clone, Copy)]
pub struct Subtree<'a, T> {
    table: Factor<&'a [T]>,
    node: usize,
}

/// Memory for the values and quotients of a subtree that lies past the stored table.
pub type Spare<T> = Option<[[T; MAX_CHUNK_VECTORS]; 2]>;

impl<'a, T: Copy> Subtree<'a, T> {
    /// The level of `width` nodes, as values and quotients.
    #[inline(always)]
    pub fn level(self, width: usize) -> (&'a [T], &'a [T]) {
        let range = self.node * width..(self.node + 1) * width;
        let Factor { value, quotient } = self.table;
        (&value[range.clone()], &quotient[range])
    }

    /// The subtree of one node of the level that has `width` of them.
    #[inline(always)]
    pub fn part(self, width: usize, index: usize) -> Self {
        let node = self.node * width + index;
        Self { node, ..self }
    }

    /// The multipliers of the node and of its two children.
    #[inline(always)]
    pub fn family(self) -> [Factor<T>; 3] {
        [self.node, 2 * self.node, 2 * self.node + 1].map(|node| Factor {
            value: self.table.value[node],
            quotient: self.table.quotient[node],
        })
    }
}

impl<T: Lane> Twiddles<T> {
    /// From a root of order `2^levels`, for `levels ≥ 2`. The longer table takes at most `room` bytes.
    #[inline(never)]
    pub fn new(
        field: Box<dyn Multipliers<T>>,
        modulus: WordModulus,
        root: u64,
        levels: u32,
        room: usize,
    ) -> Self {
        let squares = std::iter::successors(Some(root), |&w| Some(modulus.mul(w, w)));
        let mut twiddles = Self {
            lanes: field.lanes(),
            field,
            modulus,
            generators: squares.take(levels as usize - 1).collect(),
            first: Table::default(),
            stored: Once::new(),
            stored_len: STORED_TWIDDLES.min(room / size_of::<Factor<T>>()),
            computed: AtomicUsize::new(0),
            twists: Once::new(),
        };
        twiddles.generators.reverse();
        // At most 4 KiB each, whatever the length of the transform.
        const { assert!(MAX_CHUNK_VECTORS * size_of::<T>() <= 4096) };
        let list = || vec![T::default(); twiddles.count(MAX_CHUNK_VECTORS).max(ALIGNMENT)];
        twiddles.first = twiddles.filled(list(), list());
        twiddles
    }

    /// How many there are, up to `most`.
    fn count(&self, most: usize) -> usize {
        1 << self.generators.len().min(most.ilog2() as usize)
    }

    /// The first twiddles, as many as each of the two lists has places: a power of two. Zeros stay
    /// where there are no more.
    #[inline(never)]
    fn filled(&self, mut value: Vec<T>, mut quotient: Vec<T>) -> Table<T> {
        let mut known = ALIGNMENT;
        for node in 0..self.count(known) {
            let w = self.multiplier(self.root(node)).lanes();
            (value[node], quotient[node]) = (w.value, w.quotient);
        }
        while known < self.count(value.len()) {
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

    /// The multipliers of a node and of its two children. On a coset, the children's are times `shift`.
    #[inline]
    pub fn family(&self, node: usize, shift: Option<u64>) -> [Factor<T>; 3] {
        let Some(shift) = shift else {
            return [self.get(node), self.get(2 * node), self.get(2 * node + 1)];
        };
        let left = self.modulus.mul(self.root(2 * node), shift);
        let (own, right) = (
            self.modulus.mul(left, left),
            self.modulus.mul(left, self.root(1)),
        );
        [own, left, right].map(|w| self.multiplier(w).lanes())
    }

    pub fn lanes(&self) -> usize {
        self.lanes
    }

    pub fn of_first_block(&self) -> Factor<&[T]> {
        let (value, quotient) = (&self.first.value[..], &self.first.quotient[..]);
        Factor { value, quotient }
    }

    pub fn root_subtree(&self) -> Subtree<'_, T> {
        let table = self.of_first_block();
        Subtree { table, node: 0 }
    }

    /// The twiddles that take `node` down to `leaves` leaves, at most a chunk's. On a coset, the
    /// lowest are times `shift`.
    #[inline(always)]
    pub fn subtree<'a>(
        &'a self,
        node: usize,
        leaves: usize,
        shift: Option<u64>,
        spare: &'a mut Spare<T>,
    ) -> Subtree<'a, T> {
        if let Some(shift) = shift {
            return self.computed(node, leaves, shift, spare);
        }
        let Factor { value, quotient } = self.table();
        if (node + 1) * (leaves / 2) > value.len() {
            self.store_if_due(node, leaves);
            return self.computed(node, leaves, 1, spare);
        }
        let (value, quotient) = (&value[..], &quotient[..]);
        let table = Factor { value, quotient };
        Subtree { table, node }
    }

    /// Counts a subtree that the longer table would have held, and makes that once it pays.
    #[inline(never)]
    fn store_if_due(&self, node: usize, leaves: usize) {
        if (node + 1) * (leaves / 2) <= self.stored_len
            && self.computed.fetch_add(leaves, Ordering::Relaxed) > 2 * self.stored_len
        {
            let list = || buffer::filled(self.count(self.stored_len), T::default());
            let make = || Ok(self.filled(list()?, list()?));
            if self.stored.get_or_try(make).is_err() {
                // The table only saves time, so it can wait for memory.
                self.computed.store(0, Ordering::Relaxed);
            }
        }
    }

    /// Lays the subtree out as if it hung from node 1.
    #[inline(never)]
    fn computed<'a>(
        &self,
        node: usize,
        leaves: usize,
        shift: u64,
        spare: &'a mut Spare<T>,
    ) -> Subtree<'a, T> {
        let (lowest, levels) = (leaves / 2, leaves.ilog2() as usize);
        let [value, quotient] = spare.get_or_insert_with(|| [[T::default(); _]; 2]);
        // The first twiddle of each level is the square of the next level's.
        let first = self.modulus.mul(self.root(node * lowest), shift);
        let mut firsts = [first; MAX_CHUNK_VECTORS.ilog2() as usize];
        for depth in (1..levels).rev() {
            firsts[depth - 1] = self.modulus.mul(firsts[depth], firsts[depth]);
        }
        // A level under one vector spills over, and the next level overwrites that.
        for (depth, &first) in firsts[..levels].iter().enumerate() {
            let (width, w) = (1 << depth, self.multiplier(first));
            let (value, quotient) = (&mut value[width..], &mut quotient[width..]);
            let below = &self.first.value[..width.max(self.lanes)];
            self.field.multiply(below, w, Factor { value, quotient });
        }
        let (value, quotient) = (&value[..], &quotient[..]);
        let table = Factor { value, quotient };
        Subtree { table, node: 1 }
    }

    /// Makes the table that [`twist`](Self::twist) reads.
    #[inline(always)]
    pub fn prepare_twists(&self) -> Result<()> {
        self.twists.get_or_try(|| self.all_twists()).map(|_| ())
    }

    /// A block's first point is its first twiddle on the lowest level, so blocks multiply as nodes do.
    #[inline(never)]
    fn all_twists(&self) -> Result<Vec<u64>> {
        let generators = self
            .generators
            .iter()
            .skip(MAX_CHUNK_VECTORS.ilog2() as usize);
        let mut twists = buffer::filled(self.lanes << generators.len(), 1)?;
        for (bit, &point) in generators.enumerate() {
            let ((lower, upper), mut power) = (twists.split_at_mut(self.lanes << bit), 1);
            for lane in 0..self.lanes {
                let times = self.modulus.times(power);
                for index in (lane..lower.len()).step_by(self.lanes) {
                    upper[index] = times(lower[index]);
                }
                power = self.modulus.mul(power, point);
            }
        }
        Ok(twists)
    }

    /// The first powers of a block's first point, reduced.
    #[inline]
    pub fn twist(&self, block: usize) -> &[u64] {
        let twists = self.twists.get().expect("the plan has prepared them");
        &twists[block * self.lanes..][..self.lanes]
    }
}
