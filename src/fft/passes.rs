//! The passes of a radix-4 transform (Cooley and Tukey, 1965) over whole vectors, depth first so
//! that most run in cache.
//!
//! With `y = x^LANES`, a cell is one coefficient in `y`. So no pass moves a value between lanes,
//! and the last leaves each cell modulo its own `x^LANES − w`, in bit-reversed order.
//!
//! Lengths count cells, and are powers of two from 8 up.

use num_complex::Complex64;

use super::butterflies::{self, Cell, Split, leaf_product};
use super::twiddles::{Node, TopModulus, Twiddles};
use crate::parallel::join;
use crate::simd::{Cpu, F64Vector};
use crate::tuning::floating::CACHE_BLOCK_BYTES;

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
        top: TopModulus,
        data: &mut [Cell<C::F64>],
        source: impl Fn(usize) -> Split<C::F64>,
    ) {
        let w = Split::splat_twiddle(self.cpu, &self.twiddles.starting_at(Node::TOP)[0]);
        if top_radix(data.len()) == 2 {
            let half = data.len() / 2;
            let (low, high) = data.split_at_mut(half);
            for (k, (low, high)) in low.iter_mut().zip(high).enumerate() {
                let (x, y) = (source(k), source(half + k));
                let y = if top == TopModulus::Cyclic {
                    y
                } else {
                    y * w[1]
                };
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
                    TopModulus::Cyclic => butterflies::four_point(x),
                    TopModulus::RightAngle => butterflies::forward(x, w),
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
            self.in_cache(data, node.part(0, parts), len / parts, other);
        } else if parts == 1 {
            self.pass::<FORWARD>(data, node, len);
            self.descend(data, node, 4, other);
            if other.is_some() {
                self.pass::<INVERSE>(data, node, len);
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
    fn in_cache(
        self,
        data: &mut [Cell<C::F64>],
        first: Node,
        block_len: usize,
        other: Option<&[Cell<C::F64>]>,
    ) {
        let depths = (0..block_len.ilog2() / 2).map(|level| 2 * level);
        for depth in depths.clone() {
            self.pass::<FORWARD>(data, first.part(0, 1 << depth), block_len >> depth);
        }
        let Some(other) = other else { return };
        self.multiply_leaves(data, first.part(0, block_len / 4), other);
        for depth in depths.rev() {
            self.pass::<INVERSE>(data, first.part(0, 1 << depth), block_len >> depth);
        }
    }

    /// One radix-4 pass over blocks of `block_len`, from `first` on.
    #[inline(never)]
    fn pass<const IS_INVERSE: bool>(
        self,
        data: &mut [Cell<C::F64>],
        first: Node,
        block_len: usize,
    ) {
        let (cpu, twiddles) = (self.cpu, self.twiddles.starting_at(first));
        cpu.run(
            #[inline(always)]
            move || {
                // The shortest blocks cannot repay setting up a loop each.
                if block_len == 4 {
                    for (block, w) in data.as_chunks_mut().0.iter_mut().zip(twiddles) {
                        *block = butterfly::<_, IS_INVERSE>(*block, Split::splat_twiddle(cpu, w));
                    }
                    return;
                }
                for (block, w) in data.chunks_exact_mut(block_len).zip(twiddles) {
                    let w = Split::splat_twiddle(cpu, w);
                    let [a, b, c, d] = quarters(block);
                    for k in 0..a.len() {
                        [a[k], b[k], c[k], d[k]] =
                            butterfly::<_, IS_INVERSE>([a[k], b[k], c[k], d[k]], w);
                    }
                }
            },
        );
    }

    /// Multiplies the leaves under the blocks of four cells from `first` on.
    fn multiply_leaves(self, data: &mut [Cell<C::F64>], first: Node, other: &[Cell<C::F64>]) {
        let (cpu, twiddles) = (self.cpu, self.twiddles.starting_at(first));
        let (blocks, other) = (data.as_chunks_mut::<4>().0, other.as_chunks::<4>().0);
        cpu.run(
            #[inline(always)]
            move || {
                for ((block, other), [w, ..]) in blocks.iter_mut().zip(other).zip(twiddles) {
                    let turned = Complex64::new(w.im, -w.re);
                    let constants = [*w, -w, turned, -turned];
                    for leaf in 0..4 {
                        leaf_product(cpu, &mut block[leaf], &other[leaf], constants[leaf]);
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn butterfly<V: F64Vector, const IS_INVERSE: bool>(
    cells: [Cell<V>; 4],
    w: [Split<V>; 3],
) -> [Cell<V>; 4] {
    pack(match IS_INVERSE {
        FORWARD => butterflies::forward(unpack(cells), w),
        INVERSE => butterflies::inverse(unpack(cells), w),
    })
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
