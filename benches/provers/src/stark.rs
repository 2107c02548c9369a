use std::cell::RefCell;

use exact_ntt::ntt::Order;
use p3_baby_bear::BabyBear;
use p3_dft::{Radix2DFTSmallBatch, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use p3_matrix::Matrix;
use p3_matrix::bitrev::{BitReversedMatrixView, BitReversibleMatrix};
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;
use p3_monty_31::{FieldParameters, MontyField31, TwoAdicData};
use rand::Rng;

use crate::heat::Field;
use crate::plonky3::{ExactDft, WordField, plan, words, words_mut};
use crate::sizes::Shape;
use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "stark",
    work: "`ntt::Plan` on columns, in bit-reversed order; the inverse is from natural order",
    unit: "rows x columns of the input",
    run,
};

#[derive(Clone, Copy, PartialEq)]
enum Work {
    Forward,
    Inverse,
    /// By 2 to this power, on the coset of the field's generator.
    Extend(usize),
}

/// The logarithm of the rows, and the width, of each matrix.
type Matrices = &'static [(u32, usize)];

#[rustfmt::skip]
const WORK: [(&str, Work, Matrices); 4] = [
    ("transform", Work::Forward, &[
        (10, 1), (13, 1), (16, 1), (19, 1), (22, 1), (12, 2), (20, 3), (16, 4), (14, 7), (22, 8),
        (10, 16), (18, 17), (20, 32), (12, 45), (16, 64), (15, 100), (10, 255), (18, 256),
    ]),
    ("inverse", Work::Inverse, &[(12, 1), (20, 1), (16, 5), (18, 32), (12, 131)]),
    ("extension by 2", Work::Extend(1), &[
        (10, 1), (16, 1), (21, 1), (18, 4), (14, 11), (20, 16), (10, 64), (17, 77), (14, 256),
    ]),
    ("extension by 4", Work::Extend(2), &[(12, 1), (20, 2), (16, 8), (10, 33), (18, 40), (13, 128)]),
];

fn run(track: &mut Track) {
    on_field::<BabyBear>(track, "BabyBear", enter_31_bits);
    on_field::<KoalaBear>(track, "KoalaBear", enter_31_bits);
    on_field::<Goldilocks>(track, "Goldilocks", |_, _, _| {});
}

/// A matrix of values, in the order that it came in.
enum Values<F> {
    Natural(RowMajorMatrix<F>),
    BitReversed(RowMajorMatrix<F>),
}

impl<F> From<RowMajorMatrix<F>> for Values<F> {
    fn from(matrix: RowMajorMatrix<F>) -> Self {
        Self::Natural(matrix)
    }
}

impl<F: WordField> From<BitReversedMatrixView<RowMajorMatrix<F>>> for Values<F> {
    fn from(view: BitReversedMatrixView<RowMajorMatrix<F>>) -> Self {
        Self::BitReversed(view.bit_reverse_rows())
    }
}

impl<F: WordField> Values<F> {
    fn into_memory(self) -> Vec<F> {
        let (Self::Natural(matrix) | Self::BitReversed(matrix)) = self;
        matrix.values
    }

    fn in_natural_order(&self) -> Vec<F> {
        match self {
            Self::Natural(matrix) => matrix.values.clone(),
            Self::BitReversed(matrix) => {
                matrix
                    .clone()
                    .bit_reverse_rows()
                    .to_row_major_matrix()
                    .values
            }
        }
    }
}

fn through_trait<F: WordField, D>(dft: &D, work: Work, matrix: RowMajorMatrix<F>) -> Values<F>
where
    D: TwoAdicSubgroupDft<F, Evaluations: Into<Values<F>>>,
{
    match work {
        Work::Forward => dft.dft_batch(matrix).into(),
        Work::Inverse => dft.idft_batch(matrix).into(),
        Work::Extend(bits) => dft.coset_lde_batch(matrix, bits, F::GENERATOR).into(),
    }
}

/// Enters a peer, which may leave the values in either order. Each call starts from the memory of
/// the last result, so an extension finds room for its own.
fn enter<F: WordField>(
    field: &mut Field<Vec<F>>,
    name: &'static str,
    input: &RowMajorMatrix<F>,
    call: impl Fn(RowMajorMatrix<F>) -> Values<F> + 'static,
) {
    let (len, width) = (input.values.len(), input.width);
    let last = std::rc::Rc::new(RefCell::new(None));
    let prepare = || {
        let last = last.clone();
        last.replace(Some(Values::Natural(input.clone())));
        move || {
            let mut memory = last.take().map(Values::into_memory).unwrap();
            memory.truncate(len);
            last.replace(Some(call(RowMajorMatrix::new(memory, width))));
        }
    };
    field.peer(name, prepare, |()| {
        last.borrow().as_ref().unwrap().in_natural_order()
    });
}

fn enter_dft<F: WordField, D>(
    field: &mut Field<Vec<F>>,
    name: &'static str,
    work: Work,
    input: &RowMajorMatrix<F>,
) where
    D: TwoAdicSubgroupDft<F, Evaluations: Into<Values<F>>> + 'static,
{
    let dft = D::default();
    enter(field, name, input, move |matrix| {
        through_trait(&dft, work, matrix)
    });
}

fn enter_31_bits<P: FieldParameters + TwoAdicData>(
    field: &mut Field<Vec<MontyField31<P>>>,
    work: Work,
    input: &RowMajorMatrix<MontyField31<P>>,
) where
    MontyField31<P>: WordField,
{
    enter_dft::<_, RecursiveDft<_>>(field, "RecursiveDft", work, input);
    if work == Work::Forward && input.width == 1 {
        let roots = MontyField31::roots_of_unity_table(input.height());
        enter(field, "forward_fft", input, move |mut column| {
            MontyField31::forward_fft(&mut column.values, &roots);
            Values::BitReversed(column)
        });
    }
}

fn on_field<F: WordField + Ord>(
    track: &mut Track,
    field_name: &str,
    enter_others: fn(&mut Field<Vec<F>>, Work, &RowMajorMatrix<F>),
) {
    for (name, work, shapes) in WORK {
        for &(levels, width) in shapes {
            let rows = 1 << levels;
            track.row(
                &format!("{field_name}, {name}"),
                Shape::pair(rows, width),
                |heat, rng| {
                    let values =
                        (0..rows * width).map(|_| F::from_u64(rng.random_range(0..F::ORDER_U64)));
                    let input = RowMajorMatrix::new(values.collect(), width);
                    let (plan, out) = match work {
                        Work::Extend(bits) => (
                            plan(rows << bits, F::GENERATOR),
                            input.values.repeat(1 << bits),
                        ),
                        _ => (plan(rows, F::ONE), input.values.clone()),
                    };
                    let out = RefCell::new(out);
                    let call = || {
                        let (source, mut out) = (words(&input.values), out.borrow_mut());
                        match (work, words_mut(&mut out)) {
                            (Work::Forward, out) => plan.forward_columns(out, Order::BitReversed),
                            (Work::Inverse, out) => plan.inverse_columns(out, Order::Natural),
                            (Work::Extend(_), out) => {
                                plan.extend_columns(source, out, Order::BitReversed)
                            }
                        }
                        .unwrap();
                    };
                    // The peers' answer is compared with the adapter's, and that with the timed call's.
                    let mut field = heat.ours(call, |()| {
                        let adapted = through_trait(&ExactDft::default(), work, input.clone());
                        let answer = adapted.in_natural_order();
                        assert!(adapted.into_memory() == *out.borrow());
                        answer
                    });
                    enter_dft::<_, Radix2DFTSmallBatch<F>>(&mut field, "SmallBatch", work, &input);
                    enter_dft::<_, Radix2DitParallel<F>>(&mut field, "DitParallel", work, &input);
                    enter_others(&mut field, work, &input);
                    field.time()
                },
            );
        }
    }
}
