//! Products modulo a word: measure, choose, and run.

use std::borrow::Cow;
use std::ops::Range;

use super::bound::{Bound, Size};
use super::choice::{Choice, Kernel, Scalars, choose, cost_modulo, long_dots_pay, sparse_pays};
use super::plan::Plan;
use super::prices::Cut;
use super::primes::{Primes, Rung};
use super::request::{Request, Wrap, least_period};
use super::schoolbook::{self, Sparse, is_tiny, tiny_mod};
use crate::buffer::{self, Buffer, cast_mut};
use crate::error::Result;
use crate::modular::{Word, WordModulus, Words, WordsMut, largest, reduced_with_largest};
use crate::parallel::checkpoint;
use crate::transform::{MIN_CYCLIC_LEN, Operand, Shape, ShortShape};
use crate::tuning::products::{
    FEW_TERMS, MIN_OVERFULL_PERIOD, MIN_SPARED_TERMS, OVERFULL_PASSES, TINY_TERMS, costs,
};

/// Two operands.
type Both<'a, W> = [&'a [W]; 2];

/// Declares `name(a, b, …, out)`, which reaches a function that is generic over the word through
/// one that is not. So that is compiled in this crate, whatever the caller's profile.
macro_rules! compiled_once {
    ($($(#[$doc:meta])* $name:ident = $function:ident($($more:ident: $type:ty),*);)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name<W: Word>(a: &[W], b: &[W], $($more: $type,)* out: &mut [W]) -> Result<()> {
            fn erased(a: Words<'_>, b: Words<'_>, out: WordsMut<'_> $(, $more: $type)*) -> Result<()> {
                match (a, b, out) {
                    (Words::U32(a), Words::U32(b), WordsMut::U32(out)) => $function([a, b], out $(, $more)*),
                    (Words::U64(a), Words::U64(b), WordsMut::U64(out)) => $function([a, b], out $(, $more)*),
                    _ => unreachable!("all three have the caller's one type"),
                }
            }
            erased(W::view(a), W::view(b), W::view_mut(out) $(, $more)*)
        }
    )*};
}

compiled_once! {
    /// Fills `out` with the terms of `a·b` from `start` on, and zeros past the product's end.
    convolve_mod = part(modulus: &WordModulus, start: usize);
    /// Fills `out` with `a·b`, wrapped around. All three have one length, which is not 0.
    convolve_wrapped = wrapped(modulus: &WordModulus, wrap: Wrap);
    /// Fills `out` with all of `a·b` modulo the size of a word.
    convolve_wrapping = wrapping();
    /// Fills `out` with the terms of `a·b` from `start` on, where `b` has its terms at the rising `degrees`.
    convolve_sparse_mod = sparse(degrees: &[usize], modulus: &WordModulus, start: usize);
}

#[inline(always)]
fn part<W: Word>(both: Both<W>, out: &mut [W], modulus: &WordModulus, start: usize) -> Result<()> {
    let wanted = start..start.saturating_add(out.len());
    let Some(([a, b], request)) = Request::trimmed(both, wanted) else {
        out.fill(W::default());
        return Ok(());
    };
    let (out, past) = out.split_at_mut(request.wanted.len());
    if !past.is_empty() {
        past.fill(W::default());
    }
    let start = request.wanted.start;
    if is_tiny(request.short, out.len()) && tiny_mod([a, b], modulus, start, out) {
        return Ok(());
    } else if out.len() <= FEW_TERMS {
        schoolbook::few_terms([a, b], modulus, start, out);
        return Ok(());
    }
    checkpoint(request.long);
    match overfull_period(&request, modulus.value()) {
        Some(period) => overfull(&request, [a, b], period, modulus, out),
        None => plan_and_run(&request, [a, b], modulus, out),
    }
}

/// The terms that a product modulo `x^period − 1` adds to the wanted ones: from above, and from below.
fn intruders(request: &Request, period: usize) -> [Range<usize>; 2] {
    let Range { start, end } = request.wanted;
    [
        start + period..request.terms(),
        0..end.saturating_sub(period),
    ]
}

/// A power of two that a middle product just passes, if wrapping there and mending the ends is cheapest.
#[inline]
pub(super) fn overfull_period(request: &Request, modulus: u64) -> Option<usize> {
    if request.terms() < MIN_OVERFULL_PERIOD {
        return None;
    }
    let period = 1 << least_period(request.terms(), request.wanted.clone()).ilog2();
    let ends = intruders(request, period);
    let spoilt = ends[0].len() + ends[1].len();
    if period < MIN_OVERFULL_PERIOD
        || !(1..period / 2).contains(&spoilt)
        || request.short.max(request.wanted.len()) > period
    {
        return None;
    }
    let cost = |request: &Request| cost_modulo(request, modulus, [modulus - 1; 2]);
    let ends = ends
        .into_iter()
        .filter_map(|end| Request::reaching([request.long, request.short], end));
    let mending: f64 = ends.map(|(_, end)| cost(&end)).sum();
    let wrapped = cost(&Request::wrapped(Wrap::Cyclic, period, request.short));
    (OVERFULL_PASSES * wrapped + mending < cost(request)).then_some(period)
}

#[inline(never)]
fn overfull<W: Word>(
    request: &Request,
    [a, b]: Both<W>,
    period: usize,
    modulus: &WordModulus,
    out: &mut [W],
) -> Result<()> {
    let mut scratch = Buffer::with_rows(2, period * size_of::<W>() / 8)?;
    let (folded, cyclic) = cast_mut(&mut scratch).split_at_mut(period);
    let (low, high) = a.split_at(period.min(a.len()));
    folded[..low.len()].copy_from_slice(low);
    folded[low.len()..].fill(W::default());
    let word = |word: W| modulus.reduce(word.into());
    for (low, &high) in folded.iter_mut().zip(high) {
        *low = W::truncate(modulus.add(word(*low), word(high)));
    }
    plan_and_run(
        &Request::wrapped(Wrap::Cyclic, period, b.len()),
        [folded, b],
        modulus,
        cyclic,
    )?;
    for end in intruders(request, period)
        .into_iter()
        .filter(|end| !end.is_empty())
    {
        let terms = &mut folded[..end.len()];
        convolve_mod(a, b, modulus, end.start, terms)?;
        for (k, &term) in end.zip(&*terms) {
            let sum = &mut cyclic[k & (period - 1)];
            *sum = W::truncate(modulus.sub((*sum).into(), term.into()));
        }
    }
    cyclic.rotate_left(request.wanted.start);
    out.copy_from_slice(&cyclic[..out.len()]);
    Ok(())
}

fn wrapped<W: Word>(both: Both<W>, out: &mut [W], modulus: &WordModulus, wrap: Wrap) -> Result<()> {
    if is_tiny(out.len(), 0) {
        let linear = &mut [W::default(); 2 * TINY_TERMS][..2 * out.len() - 1];
        if tiny_mod(both, modulus, 0, linear) {
            wrap_around(linear, wrap, modulus, out);
            return Ok(());
        }
    }
    checkpoint(out.len());
    let request = Request::wrapped(wrap, out.len(), out.len());
    plan_and_run(&request, both, modulus, out)
}

/// Tests the modulus, and measures the operands, only once the method depends on that.
#[inline(never)]
fn plan_and_run<W: Word>(
    request: &Request,
    [a, b]: Both<W>,
    modulus: &WordModulus,
    out: &mut [W],
) -> Result<()> {
    let (value, bound) = (modulus.value(), request.bound([modulus.value() - 1; 2]));
    let on_other_primes = |bound| choose(request, Scalars::composite(value), bound, costs()).0;
    let mut choice = choose(request, Scalars::modulo(value), bound, costs()).0;
    if matches!(choice, Choice::OnModulus(_)) && Primes::of_modulus(value).is_none() {
        choice = on_other_primes(bound);
    }
    let Choice::OnPrimes(rung, _) = choice else {
        return run_mod(choice, request, [a, b], modulus, out);
    };
    let first = reduced_with_largest(a, modulus)?;
    let second = match std::ptr::eq(a, b) {
        true => (Cow::Borrowed(&*first.0), first.1),
        false => reduced_with_largest(b, modulus)?,
    };
    let measured = request.bound([first.1, second.1]);
    if Rung::holding(measured).next() != Some(rung) {
        choice = on_other_primes(measured);
    }
    run_mod(choice, request, [&first.0, &second.0], modulus, out)
}

/// The longer operand comes first. On the fixed primes, both are reduced.
pub(super) fn run_mod<W: Word>(
    choice: Choice,
    request: &Request,
    operands @ [a, b]: Both<W>,
    modulus: &WordModulus,
    out: &mut [W],
) -> Result<()> {
    let start = request.wanted.start;
    if request.wrap != Wrap::None && !matches!(choice.cut(), Some(Cut::Wrapped { .. })) {
        let whole = Request::whole(a.len(), b.len());
        let mut linear = buffer::zeroed(whole.terms())?;
        run_mod(choice, &whole, operands, modulus, &mut linear)?;
        wrap_around(&linear, request.wrap, modulus, out);
        return Ok(());
    } else if choice == Choice::Schoolbook(Kernel::Dots) && long_dots_pay(request, modulus.value())
    {
        schoolbook::few_terms(operands, modulus, start, out);
        return Ok(());
    } else if let Choice::Schoolbook(kernel) = choice {
        return schoolbook::modulo(kernel, operands, modulus, start, out);
    } else if let Choice::OnModulus(cut) = choice
        && let Some(shape) = short_shape(cut, request)
        && let Some(prime) = Primes::of_modulus(modulus.value())
        && let Some(short) = ShortShape::new(&*prime[0].engine, shape)
    {
        return short.product(&*prime[0].engine, operands, start, out);
    }
    let plan = Plan::of_choice(choice, request, modulus);
    plan.run(operands.map(Operand::words), &mut plan.storing(out))
}

/// The whole transform that serves a cut, if truncating it would save nothing.
#[inline]
fn short_shape(cut: Cut, request: &Request) -> Option<Shape> {
    let len = request.terms().next_power_of_two().max(MIN_CYCLIC_LEN);
    match cut {
        Cut::Truncated => (len - request.terms() < MIN_SPARED_TERMS).then(|| Shape::cyclic(len)),
        Cut::Wrapped { .. } => Some(cut.shape_and_piece(request).0),
        Cut::OverlapSave { .. } => None,
    }
}

fn wrap_around<W: Word>(linear: &[W], wrap: Wrap, modulus: &WordModulus, out: &mut [W]) {
    let (low, high) = linear.split_at(out.len());
    out.copy_from_slice(low);
    for (term, &wrapped) in out.iter_mut().zip(high) {
        *term = W::truncate(match wrap {
            Wrap::Negacyclic => modulus.sub((*term).into(), wrapped.into()),
            _ => modulus.add((*term).into(), wrapped.into()),
        });
    }
}

fn wrapping<W: Word>(both: Both<W>, out: &mut [W]) -> Result<()> {
    let Some((operands, request)) = Request::trimmed(both, 0..out.len()) else {
        return Ok(());
    };
    let (bits, bound) = (8 * size_of::<W>(), request.bound(operands.map(largest)));
    match choose(&request, Scalars::Wrapping { bits }, bound, costs()).0 {
        Choice::Schoolbook(kernel) => schoolbook::wrapping(kernel, operands, out),
        Choice::OnPrimes(rung, cut) => {
            let plan = Plan::new(rung.primes(), cut, &request, bound);
            plan.run(operands.map(Operand::words), &mut plan.storing(out))?;
        }
        Choice::OnModulus(_) => unreachable!("a power of two has no transform"),
    }
    Ok(())
}

fn sparse<W: Word>(
    [a, b]: Both<W>,
    out: &mut [W],
    degrees: &[usize],
    modulus: &WordModulus,
    start: usize,
) -> Result<()> {
    let sparse = Sparse { terms: b, degrees };
    let request = Request::part(a.len(), sparse.len(), start..start + out.len());
    let size = |terms: &[W]| Size::unsigned(b.len(), largest(terms) as f64);
    let bound = Bound::of_product(size(a), size(b));
    let scalars = Scalars::modulo(modulus.value());
    if sparse_pays(&request, b.len(), scalars, bound, costs()) {
        schoolbook::sparse_mod(a, sparse, modulus, start, out);
        return Ok(());
    }
    convolve_mod(a, &sparse.to_dense()?, modulus, start, out)
}
