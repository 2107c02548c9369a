//! Plans whose length is a power of two, from 4 up.

use std::sync::Arc;

use super::domain::Domain;
use super::job::{Job, Step};
use super::order::Order;
use super::storage;
use crate::buffer::cast_mut;
use crate::error::Result;
use crate::modular::{Constant, Word, Words, WordsMut};
use crate::parallel;
use crate::product::Plan;
use crate::transform::{
    self, BLOCK_ROWS, Direction, Engine, MIN_VECTORS, Matrix, ShortShape, reverse_rows,
};

/// The columns that are copied at a time, where words are narrower than the lanes.
const COPIED_COLUMNS: usize = 8;
/// Fewer are copied where they would have more terms than this, so that the pool keeps the copy.
const COPIED_TERMS: usize = 1 << 23;

pub struct PowerOfTwo {
    domain: Domain,
    /// For values at the roots.
    engine: Arc<dyn Engine>,
    lanes: usize,
    lane_bytes: usize,
    /// Whether its tree has more rows than one block, so that it needs twists.
    has_blocks: bool,
    /// For products, which stop at the leaves. They have one lane if they are under four vectors.
    product_engine: Arc<dyn Engine>,
    products: Plan,
    /// Where the shape is short, and products run on the prime itself.
    short: Option<ShortShape>,
    /// 1/len, and that times the inverse of the root's twiddle.
    scales: [u64; 2],
    constants: [Constant; 2],
}

impl PowerOfTwo {
    pub fn new(domain: &Domain) -> Self {
        let Domain {
            len, prime, root, ..
        } = *domain;
        let levels = len.ilog2() + u32::from(domain.negacyclic);
        // Each way may store half a column, in the narrowest word that holds the prime.
        let room = len * if prime.value() >> 32 == 0 { 2 } else { 4 };
        let engine = transform::engine(prime, root, levels, room);
        let product_engine = match len >= MIN_VECTORS * engine.lanes() {
            true => engine.clone(),
            false => transform::scalar_engine(prime, root, levels),
        };
        let products = Plan::on_engine(product_engine.clone(), domain.wrap(), len);
        let short = ShortShape::new(&*product_engine, products.shape());
        // A negacyclic tree's root has the twiddle ψ^(len/2), whose inverse is its cube.
        let twiddle = prime.pow(root, len as u64 / 2 * 3 * u64::from(domain.negacyclic));
        let scales = [
            domain.inverse_len(),
            prime.mul(domain.inverse_len(), twiddle),
        ];
        Self {
            domain: *domain,
            lanes: engine.lanes(),
            lane_bytes: engine.lane_bytes(),
            has_blocks: 1 << levels > BLOCK_ROWS,
            short: short.filter(|_| products.is_direct()),
            scales,
            constants: scales.map(|scale| engine.constant(scale)),
            engine,
            product_engine,
            products,
        }
    }

    /// Fills `out` with `a·b`. Without `a`, `out` stands for it; without `b`, `a` does.
    pub fn multiply(&self, [a, b]: [Option<Words>; 2], out: WordsMut) -> Result<()> {
        if let Some(short) = &self.short {
            return short.multiply(&*self.product_engine, [a, b], out);
        }
        let (plan, a, memory) = (&self.products, a.unwrap_or(out.as_words()), &mut None);
        let product = plan.convolve(memory, a.into(), b.unwrap_or(a).into())?;
        match out {
            WordsMut::U32(out) => plan.store(product, 0, out),
            WordsMut::U64(out) => plan.store(product, 0, out),
        }
        Ok(())
    }

    /// As the engine's.
    #[inline]
    pub fn multiply_pointwise(&self, out: WordsMut<'_>, a: Option<Words<'_>>, b: Words<'_>) {
        self.product_engine.multiply_pointwise(out, a, b);
    }

    /// Does a job on `out`. An extension starts from `source`.
    pub fn run(&self, job: Job<'_>, source: Option<Words<'_>>, out: WordsMut<'_>) -> Result<()> {
        let (lanes, lane_bytes) = (self.lanes, self.lane_bytes);
        let is_copied = lane_bytes == 8 && matches!(out, WordsMut::U32(_));
        if self.has_blocks && (job.width & (lanes - 1) != 0 || is_copied) {
            self.prepare_twists(job.step)?;
        }
        match out {
            WordsMut::U32(out) if is_copied => {
                let most = (COPIED_TERMS / self.domain.len).clamp(1, COPIED_COLUMNS);
                let (source, widths) = (source.map(Words::cast), [job.width, most]);
                return storage::in_copies(source, out, widths, &|copy, width| {
                    self.in_place(Job { width, ..job }, copy);
                    Ok(())
                });
            }
            WordsMut::U32(out) => {
                fill_from(source, out);
                self.in_place(job, out);
            }
            WordsMut::U64(out) if lane_bytes == 8 => {
                fill_from(source, out);
                self.in_place(job, out);
            }
            WordsMut::U64(out) => {
                let (len, filled) = (out.len(), fill_from(source, out));
                storage::narrow(&mut out[..filled], &self.domain.prime);
                self.in_place::<u32>(job, &mut cast_mut(out)[..len]);
                storage::widen(out);
            }
        }
        Ok(())
    }

    fn prepare_twists(&self, step: Step) -> Result<()> {
        if !matches!(step, Step::Inverse) {
            self.engine.prepare_twists(Direction::Forward)?;
        }
        if !matches!(step, Step::Forward) {
            self.engine.prepare_twists(Direction::Inverse)?;
        }
        Ok(())
    }

    /// The words are as wide as the lanes.
    #[inline(always)]
    fn in_place<W: Word>(&self, job: Job<'_>, data: &mut [W]) {
        let (Domain { len, prime, .. }, engine) = (&self.domain, &*self.engine);
        let mut matrix = Matrix {
            direction: Direction::Forward,
            node: self.domain.negacyclic.into(),
            rows: *len,
            width: job.width,
            shift: job.coset.map(|coset| &coset.forward),
            scales: self.constants,
        };
        let is_natural = job.order == Order::Natural;
        match job.step {
            Step::Forward => engine.transform(&matrix, W::view_mut(data)),
            Step::Extend(rows) => self.extend(matrix, rows, data),
            Step::Inverse => {
                if is_natural {
                    reverse_rows(cast_mut(data), *len);
                }
                matrix.direction = Direction::Inverse;
                matrix.shift = job.coset.map(|coset| &coset.inverse);
                if let Some(shift) = matrix.shift {
                    let twiddle = shift.squares[len.ilog2() as usize - 1];
                    matrix.scales[1] = engine.constant(prime.mul(self.scales[1], twiddle));
                }
                return engine.transform(&matrix, W::view_mut(data));
            }
        }
        if is_natural {
            reverse_rows(cast_mut(data), *len);
        }
    }

    /// A polynomial of `rows` terms is its own remainder at each node of that many rows.
    #[inline(never)]
    fn extend<W: Word>(&self, whole: Matrix<'_>, rows: usize, data: &mut [W]) {
        let (engine, parts) = (&*self.engine, whole.rows / rows);
        let (first, others) = data.split_at_mut(rows * whole.width);
        let scale = self.domain.prime.mul(self.scales[0], parts as u64);
        let unshifted = Matrix {
            direction: Direction::Inverse,
            node: 0,
            rows,
            shift: None,
            scales: [engine.constant(scale); 2],
            ..whole
        };
        reverse_rows(cast_mut(first), rows);
        engine.transform(&unshifted, W::view_mut(first));
        let evaluate = |part: usize, data: &mut [W]| {
            let node = whole.node * parts + part;
            engine.transform(
                &Matrix {
                    node,
                    rows,
                    ..whole
                },
                W::view_mut(data),
            );
        };
        for (part, data) in (1..).zip(others.chunks_exact_mut(first.len())) {
            parallel::copy(first, data);
            evaluate(part, data);
        }
        evaluate(0, first);
    }
}

/// Copies a source to the start of `out`, and returns how many words then hold the input.
#[inline(always)]
fn fill_from<W: Word>(source: Option<Words<'_>>, out: &mut [W]) -> usize {
    let Some(source) = source.map(Words::cast::<W>) else {
        return out.len();
    };
    parallel::copy(source, &mut out[..source.len()]);
    source.len()
}
