//! Our plans behind Plonky3's `TwoAdicSubgroupDft`. They work on its elements where they lie.

use std::collections::HashMap;
use std::slice;
use std::sync::{Arc, Mutex};

use exact_ntt::Word;
use exact_ntt::ntt::{Order, Plan};
use p3_dft::TwoAdicSubgroupDft;
use p3_field::{PrimeField64, TwoAdicField};
use p3_matrix::Matrix;
use p3_matrix::bitrev::{BitReversedMatrixView, BitReversibleMatrix};
use p3_matrix::dense::RowMajorMatrix;

/// A field whose elements are words.
///
/// # Safety
/// It is `repr(transparent)` over its word, which is a fixed multiple of its value, and any reduced
/// word is an element.
pub unsafe trait WordField: TwoAdicField + PrimeField64 {
    type Word: Word + TryFrom<u64>;
}

// SAFETY: a `u32` in Montgomery's form.
unsafe impl WordField for p3_baby_bear::BabyBear {
    type Word = u32;
}
// SAFETY: a `u32` in Montgomery's form.
unsafe impl WordField for p3_koala_bear::KoalaBear {
    type Word = u32;
}
// SAFETY: any `u64`.
unsafe impl WordField for p3_goldilocks::Goldilocks {
    type Word = u64;
}

pub fn words<F: WordField>(values: &[F]) -> &[F::Word] {
    // SAFETY: the layouts are the same.
    unsafe { slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
}

/// Only a plan may write to these.
pub fn words_mut<F: WordField>(values: &mut [F]) -> &mut [F::Word] {
    // SAFETY: the layouts are the same, and a plan leaves reduced words.
    unsafe { slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) }
}

/// The plan on Plonky3's own points.
pub fn plan<F: WordField>(rows: usize, shift: F) -> Plan<F::Word> {
    let root = F::two_adic_generator(rows.ilog2() as usize);
    let values = [
        F::ORDER_U64,
        root.as_canonical_u64(),
        shift.as_canonical_u64(),
    ];
    let [prime, root, shift] = values.map(|value| value.try_into().unwrap_or_default());
    Plan::coset(rows, prime, root, shift).expect("Plonky3 has this coset")
}

/// It keeps the last plan of each height, whose tables the next one shares.
#[derive(Clone, Default)]
pub struct ExactDft<F: WordField>(Arc<Mutex<HashMap<usize, WithShift<F>>>>);

type WithShift<F> = (F, Plan<<F as WordField>::Word>);

impl<F: WordField> ExactDft<F> {
    fn plan(&self, rows: usize, shift: F) -> Plan<F::Word> {
        let mut plans = self.0.lock().unwrap();
        if plans.get(&rows).is_none_or(|kept| kept.0 != shift) {
            plans.insert(rows, (shift, plan(rows, shift)));
        }
        plans[&rows].1.clone()
    }
}

impl<F: WordField> TwoAdicSubgroupDft<F> for ExactDft<F> {
    type Evaluations = BitReversedMatrixView<RowMajorMatrix<F>>;

    fn dft_batch(&self, matrix: RowMajorMatrix<F>) -> Self::Evaluations {
        self.coset_dft_batch(matrix, F::ONE)
    }

    fn coset_dft_batch(&self, mut matrix: RowMajorMatrix<F>, shift: F) -> Self::Evaluations {
        let plan = self.plan(matrix.height(), shift);
        (plan.forward_columns(words_mut(&mut matrix.values), Order::BitReversed)).unwrap();
        matrix.bit_reverse_rows()
    }

    fn idft_batch(&self, matrix: RowMajorMatrix<F>) -> RowMajorMatrix<F> {
        self.coset_idft_batch(matrix, F::ONE)
    }

    fn coset_idft_batch(&self, mut matrix: RowMajorMatrix<F>, shift: F) -> RowMajorMatrix<F> {
        let plan = self.plan(matrix.height(), shift);
        (plan.inverse_columns(words_mut(&mut matrix.values), Order::Natural)).unwrap();
        matrix
    }

    fn coset_lde_batch(
        &self,
        matrix: RowMajorMatrix<F>,
        bits: usize,
        shift: F,
    ) -> Self::Evaluations {
        let plan = self.plan(matrix.height() << bits, shift);
        let mut out = F::zero_vec(matrix.values.len() << bits);
        (plan.extend_columns(
            words(&matrix.values),
            words_mut(&mut out),
            Order::BitReversed,
        ))
        .unwrap();
        RowMajorMatrix::new(out, matrix.width).bit_reverse_rows()
    }
}
