//! Sums and products of lists of reduced words, term by term.

use super::lanes::{Lanes, with_lanes};
use crate::modular::{Word, WordModulus, Words, WordsMut, reduce};
use crate::parallel::paced;
use crate::simd;
use crate::tuning::modular_polynomials::{COPIED_RUN, MIN_VECTOR_ADDENDS, MIN_VECTOR_PRODUCTS};

/// Any of the steps below on two lists.
pub type Step<W> = fn(&mut [W], &[W], &WordModulus);

/// `a += b`, as far as both go.
#[inline]
pub fn add<W: Word>(a: &mut [W], b: &[W], modulus: &WordModulus) {
    combine(a, b, true, modulus);
}

/// `a −= b`, as far as both go.
#[inline]
pub fn subtract<W: Word>(a: &mut [W], b: &[W], modulus: &WordModulus) {
    combine(a, b, false, modulus);
}

#[inline(always)]
fn combine<W: Word>(a: &mut [W], b: &[W], adds: bool, modulus: &WordModulus) {
    if b.len() >= MIN_VECTOR_ADDENDS {
        return add_or_subtract(W::view_mut(a), W::view(b), adds, modulus.value());
    }
    let step = if adds {
        WordModulus::add
    } else {
        WordModulus::sub
    };
    (a.iter_mut().zip(b))
        .for_each(|(x, &y)| *x = W::truncate(step(modulus, (*x).into(), y.into())));
}

fn add_or_subtract(a: WordsMut<'_>, b: Words<'_>, adds: bool, modulus: u64) {
    // To add is to subtract from 1 to `modulus`, which cannot overflow a word.
    macro_rules! in_own_width {
        ($a:ident, $b:ident, $modulus:expr) => {
            for (x, &y) in $a.iter_mut().zip($b) {
                let y = if adds { $modulus - y } else { y };
                *x = (x.wrapping_sub(y)).wrapping_add(if *x < y { $modulus } else { 0 });
            }
        };
    }
    simd::vectorised(
        #[inline(always)]
        move || match (a, b) {
            (WordsMut::U32(a), Words::U32(b)) => in_own_width!(a, b, modulus as u32),
            (WordsMut::U64(a), Words::U64(b)) => in_own_width!(a, b, modulus),
            _ => unreachable!("both have the caller's one type"),
        },
    );
}

/// `a = −a`.
pub fn negate<W: Word>(a: &mut [W], modulus: &WordModulus) {
    let modulus = modulus.value();
    let negated = move |x: u64| W::truncate(if x == 0 { 0 } else { modulus - x });
    if a.len() < MIN_VECTOR_ADDENDS {
        return (a.iter_mut()).for_each(|x| *x = negated((*x).into()));
    }
    simd::vectorised(
        #[inline(always)]
        move || (a.iter_mut()).for_each(|x| *x = negated((*x).into())),
    );
}

/// Sets the terms to the residues of `first` and the integers after it.
#[inline]
pub fn count_from(first: u64, f: &mut [u64], modulus: &WordModulus) {
    (f.iter_mut().zip(first..)).for_each(|(term, k)| *term = k);
    if first + f.len() as u64 > modulus.value() {
        reduce(f, modulus);
    }
}

/// `a *= b`, for lists of one length.
pub fn multiply(a: &mut [u64], b: &[u64], modulus: &WordModulus) {
    let done = multiply_vectors(a, b, modulus);
    for (x, &y) in paced(&mut a[done..], 1).zip(&b[done..]) {
        *x = modulus.mul(*x, y);
    }
}

/// Multiplies each term by a reduced `factor`.
pub fn scale<W: Word>(a: &mut [W], factor: u64, modulus: &WordModulus) {
    if factor != 1 {
        let done = match W::view_mut(a) {
            WordsMut::U64(a) => multiply_vectors(a, &[factor], modulus),
            WordsMut::U32(_) => 0,
        };
        for x in paced(&mut a[done..], 1) {
            *x = W::truncate(modulus.mul(factor, (*x).into()));
        }
    }
}

/// Multiplies whole vectors of `a` by those of `b`, or by its only term. Returns how many terms
/// those are.
fn multiply_vectors(a: &mut [u64], b: &[u64], modulus: &WordModulus) -> usize {
    fn run<L: Lanes>(lanes: L, a: &mut [u64], b: &[u64]) -> usize {
        let done = a.len() - a.len() % L::LANES;
        lanes.run(
            #[inline(always)]
            move || {
                let mut factor = lanes.factor(lanes.splat(b[0]));
                for (index, x) in a.chunks_exact_mut(L::LANES).enumerate() {
                    if b.len() > 1 {
                        factor = lanes.factor(lanes.load(&b[index * L::LANES..]));
                    }
                    lanes.store(lanes.mul(lanes.load(x), factor), x);
                }
            },
        );
        done
    }
    if a.len() < MIN_VECTOR_PRODUCTS {
        return 0;
    }
    with_lanes!(modulus, |lanes| run(lanes, a, b))
}

/// As [`multiply`], in either word.
pub fn multiply_words<W: Word>(a: &mut [W], b: &[W], modulus: &WordModulus) {
    let (mut xs, mut ys) = ([0; COPIED_RUN], [0; COPIED_RUN]);
    for (a, b) in a.chunks_mut(COPIED_RUN).zip(b.chunks(COPIED_RUN)) {
        for k in 0..a.len() {
            (xs[k], ys[k]) = (a[k].into(), b[k].into());
        }
        multiply(&mut xs[..a.len()], &ys[..a.len()], modulus);
        (a.iter_mut().zip(&xs)).for_each(|(word, &x)| *word = W::truncate(x));
    }
}
