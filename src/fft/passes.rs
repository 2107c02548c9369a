//! The passes of a transform over whole vectors, depth first so that most run in cache.
//!
//! With `y = x^LANES`, a cell is one coefficient in `y`. So no pass moves a value between lanes,
//! and the last leaves each cell modulo its own `x^LANES − w`, in bit-reversed order.
//!
//! Lengths count cells, and are powers of two from 8 up.

use num_complex::Complex64;

use super::butterflies::{self, Cell, Split, leaf_product};
use super::strategy::CACHE_BLOCK_BYTES;
use super::twiddles::{Modulus, Node, Twiddles};
use crate::parallel::join;
use crate::simd::{Cpu, F64Vector};

const FORWARD: bool = false;
const INVERSE: bool = true;

/// A transform's CPU and twiddles.
#[derive(Clone, Copy)]
pub struct Passes<'a, C> {
    pub cpu: C,
    pub twiddles: &'a Twiddles,
}

impl<C: Cpu> Passes<'_, C> {
    /// Fills `data` with the first pass over `source(0)`, `source(1)`, ….
    ///
    /// `top` is the twiddles' modulus, as a constant: a cyclic first pass need not multiply.
    #[inline(always)]
    pub fn load(
        self,
        top: Modulus,
        data: &mut [Cell<C::F64>],
        source: impl Fn(usize) -> Split<C::F64>,
    ) {
        let w = Split::splat_twiddle(self.cpu, &self.twiddles.starting_at(Node::TOP)[0]);
        if top_radix(data.len()) == 2 {
            let half = data.len() / 2;
            let (low, high) = data.split_at_mut(half);
            for (k, (low, high)) in low.iter_mut().zip(high).enumerate() {
                let (x, y) = (source(k), source(half + k));
                let y = if top == Modulus::Cyclic { y } else { y * w[1] };
                (*low, *high) = ((x + y).cell(), (x - y).cell());
            }
        } else {
            let step = data.len() / 4;
            let [a, b, c, d] = quarters(data);
            for k in 0..step {
                let x = [
                    source(k),
                    source(step + k),
                    source(2 * step + k),
                    source(3 * step + k),
                ];
                [a[k], b[k], c[k], d[k]] = pack(match top {
                    Modulus::Cyclic => butterflies::four_point(x),
                    Modulus::RightAngle => butterflies::forward(x, w),
                });
            }
        }
    }

    /// Undoes [`load`](Self::load), but for its radix, and hands `sink` each index and value.
    #[inline(always)]
    pub fn unload(self, data: &mut [Cell<C::F64>], mut sink: impl FnMut(usize, Split<C::F64>)) {
        let w = Split::splat_twiddle(self.cpu, &self.twiddles.starting_at(Node::TOP)[0]);
        if top_radix(data.len()) == 2 {
            let (low, high) = data.split_at(data.len() / 2);
            for (k, (&x, &y)) in low.iter().zip(high).enumerate() {
                let (x, y) = (Split::new(x), Split::new(y));
                sink(k, x + y);
                sink(low.len() + k, (x - y).mul_conj(w[1]));
            }
        } else {
            let step = data.len() / 4;
            let [a, b, c, d] = quarters(data);
            for k in 0..step {
                let x = butterflies::inverse(unpack([a[k], b[k], c[k], d[k]]), w);
                sink(k, x[0]);
                sink(step + k, x[1]);
                sink(2 * step + k, x[2]);
                sink(3 * step + k, x[3]);
            }
        }
    }

    /// Every forward pass after [`load`](Self::load).
    pub fn forward(self, data: &mut [Cell<C::F64>]) {
        self.descend(data, Node::TOP, top_radix(data.len()), None);
    }

    /// All between [`load`](Self::load) and [`unload`](Self::unload) of a product with `other`,
    /// which has been through [`forward`](Self::forward).
    pub fn multiply(self, data: &mut [Cell<C::F64>], other: &[Cell<C::F64>]) {
        self.descend(data, Node::TOP, top_radix(data.len()), Some(other));
    }

    /// Transforms the `parts` blocks that `node` has been split into. Given `other`, it goes on to
    /// multiply and transform back while each block is still in cache.
    fn descend(
        self,
        data: &mut [Cell<C::F64>],
        node: Node,
        parts: usize,
        other: Option<&[Cell<C::F64>]>,
    ) {
        let (len, bytes) = (data.len(), size_of_val(data));
        if bytes <= CACHE_BLOCK_BYTES {
            self.cpu.run(
                #[inline(always)]
                || self.in_cache(data, node.part(0, parts), len / parts, other),
            );
        } else if parts == 1 {
            self.cpu.run(
                #[inline(always)]
                || self.pass::<FORWARD>(data, node, len),
            );
            self.descend(data, node, 4, other);
            if other.is_some() {
                self.cpu.run(
                    #[inline(always)]
                    || self.pass::<INVERSE>(data, node, len),
                );
            }
        } else {
            let (low, high) = data.split_at_mut(len / 2);
            let (other_low, other_high) = other.map(|other| other.split_at(len / 2)).unzip();
            join(
                bytes,
                || self.descend(low, node.part(0, 2), parts / 2, other_low),
                || self.descend(high, node.part(1, 2), parts / 2, other_high),
            );
        }
    }

    /// As [`descend`](Self::descend), a depth at a time, on blocks of `block_len` from `first` on.
    #[inline(always)]
    fn in_cache(
        self,
        data: &mut [Cell<C::F64>],
        first: Node,
        block_len: usize,
        other: Option<&[Cell<C::F64>]>,
    ) {
        let lens = (2..block_len.ilog2() / 2 + 1).map(|level| 1 << (2 * level));
        for len in lens.clone().rev() {
            self.pass::<FORWARD>(data, first.part(0, block_len / len), len);
        }
        let last = first.part(0, block_len / 4);
        self.pass::<FORWARD>(data, last, 4);
        let Some(other) = other else { return };
        self.multiply_leaves(data, last, other);
        self.pass::<INVERSE>(data, last, 4);
        for len in lens {
            self.pass::<INVERSE>(data, first.part(0, block_len / len), len);
        }
    }

    /// One radix-4 pass over blocks of `block_len`, from `first` on.
    #[inline(always)]
    fn pass<const IS_INVERSE: bool>(
        self,
        data: &mut [Cell<C::F64>],
        first: Node,
        block_len: usize,
    ) {
        let twiddles = self.twiddles.starting_at(first);
        for (block, w) in data.chunks_exact_mut(block_len).zip(twiddles) {
            let w = Split::splat_twiddle(self.cpu, w);
            let [a, b, c, d] = quarters(block);
            for k in 0..a.len() {
                let x = unpack([a[k], b[k], c[k], d[k]]);
                [a[k], b[k], c[k], d[k]] = pack(if IS_INVERSE {
                    butterflies::inverse(x, w)
                } else {
                    butterflies::forward(x, w)
                });
            }
        }
    }

    /// Multiplies the leaves under the blocks of four cells from `first` on.
    #[inline(always)]
    fn multiply_leaves(self, data: &mut [Cell<C::F64>], first: Node, other: &[Cell<C::F64>]) {
        let cpu = self.cpu;
        let blocks = data
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(other.as_chunks::<4>().0);
        for (([a, b, c, d], other), [w, ..]) in blocks.zip(self.twiddles.starting_at(first)) {
            let Complex64 { re, im } = *w;
            leaf_product(cpu, a, &other[0], Complex64::new(re, im));
            leaf_product(cpu, b, &other[1], Complex64::new(-re, -im));
            leaf_product(cpu, c, &other[2], Complex64::new(im, -re));
            leaf_product(cpu, d, &other[3], Complex64::new(-im, re));
        }
    }
}

/// The radix of the first pass, which leaves blocks whose length is a power of 4.
#[inline(always)]
fn top_radix(len: usize) -> usize {
    if len.ilog2() % 2 == 1 { 2 } else { 4 }
}

#[inline(always)]
fn quarters<T>(block: &mut [T]) -> [&mut [T]; 4] {
    let len = block.len() / 4;
    let (a, rest) = block.split_at_mut(len);
    let (b, rest) = rest.split_at_mut(len);
    let (c, rest) = rest.split_at_mut(len);
    [a, b, c, &mut rest[..len]]
}

#[inline(always)]
fn unpack<V: F64Vector>([a, b, c, d]: [Cell<V>; 4]) -> [Split<V>; 4] {
    [Split::new(a), Split::new(b), Split::new(c), Split::new(d)]
}

#[inline(always)]
fn pack<V: F64Vector>([a, b, c, d]: [Split<V>; 4]) -> [Cell<V>; 4] {
    [a.cell(), b.cell(), c.cell(), d.cell()]
}
