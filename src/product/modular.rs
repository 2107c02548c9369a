//! Products modulo a word: measure, choose, and run.

use std::borrow::Cow;

use super::bound::{Bound, Size};
use super::choice::{Domain, Layout, Method, choose, sparse_pays};
use super::primes::{Primes, Rung};
use super::request::{Request, Ring};
use super::residue_system::ResidueSystem;
use super::run::run;
use super::schoolbook::{self, Sparse};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word, Words, WordsMut, largest, reduced_with_largest};
use crate::transform::{MIN_CYCLIC_LEN, Operand, Shape, ShortShape};
use crate::tuning::products::{MAX_UNTRUNCATED, TINY_PRODUCTS, are_few, costs};

/// Calls a function that is generic over the word from one that is not. So it is compiled in this
/// crate, whatever the caller's profile.
macro_rules! compiled_once {
    ($function:ident($a:ident, $b:ident, $out:ident $(, $name:ident: $type:ty)*) -> $result:ty) => {{
        fn erased(a: Words<'_>, b: Words<'_>, out: WordsMut<'_> $(, $name: $type)*) -> $result {
            match (a, b, out) {
                (Words::U32(a), Words::U32(b), WordsMut::U32(out)) => $function(a, b, out $(, $name)*),
                (Words::U64(a), Words::U64(b), WordsMut::U64(out)) => $function(a, b, out $(, $name)*),
                _ => unreachable!("all three have the caller's one type"),
            }
        }
        erased(W::view($a), W::view($b), W::view_mut($out) $(, $name)*)
    }};
}

/// Fills `out` with the terms of `a·b` from `start` on, and zeros past the product's end.
#[inline]
pub fn convolve_mod<W: Word>(
    a: &[W],
    b: &[W],
    modulus: &Modulus,
    start: usize,
    out: &mut [W],
) -> Result<()> {
    compiled_once!(part(a, b, out, modulus: &Modulus, start: usize) -> Result<()>)
}

/// Fills `out` with `a·b` in a ring. All three have one length, which is not 0.
#[inline]
pub fn convolve_in_ring<W: Word>(
    a: &[W],
    b: &[W],
    modulus: &Modulus,
    ring: Ring,
    out: &mut [W],
) -> Result<()> {
    compiled_once!(in_ring(a, b, out, modulus: &Modulus, ring: Ring) -> Result<()>)
}

/// Fills `out` with all of `a·b` modulo the size of a word.
#[inline]
pub fn convolve_wrapping<W: Word>(a: &[W], b: &[W], out: &mut [W]) -> Result<()> {
    compiled_once!(wrapping(a, b, out) -> Result<()>)
}

/// Fills `out` with all of `a·b`, where `b` has its terms at the rising `degrees`.
#[inline]
pub fn convolve_sparse_mod<W: Word>(
    a: &[W],
    b: &[W],
    degrees: &[usize],
    modulus: &Modulus,
    out: &mut [W],
) -> Result<()> {
    compiled_once!(sparse(a, b, out, degrees: &[usize], modulus: &Modulus) -> Result<()>)
}

fn part<W: Word>(a: &[W], b: &[W], out: &mut [W], modulus: &Modulus, start: usize) -> Result<()> {
    let Some((operands, request)) = Request::trimmed(a, b, start..start.saturating_add(out.len()))
    else {
        out.fill(W::default());
        return Ok(());
    };
    let (out, past) = out.split_at_mut(request.wanted.len());
    if !past.is_empty() {
        past.fill(W::default());
    }
    if request.long.saturating_mul(request.short) <= TINY_PRODUCTS {
        schoolbook::dots_mod(operands, None, modulus, request.wanted.start, out);
    } else if are_few(out.len(), request.short) {
        schoolbook::few_terms(operands, modulus, request.wanted.start, out);
    } else {
        return plan_and_run(&request, operands, modulus, out);
    }
    Ok(())
}

fn in_ring<W: Word>(a: &[W], b: &[W], out: &mut [W], modulus: &Modulus, ring: Ring) -> Result<()> {
    let request = Request {
        ring,
        ..Request::part(a.len(), b.len(), 0..out.len())
    };
    plan_and_run(&request, [a, b], modulus, out)
}

#[inline]
fn bound(request: &Request, [a, b]: [u64; 2]) -> Bound {
    let size = |max: u64| Size::unsigned(request.short, max as f64);
    Bound {
        signed: request.ring == Ring::Negacyclic,
        ..Bound::of_product(size(a), size(b))
    }
}

/// Tests the modulus, and measures the operands, only once the method depends on that.
#[inline(never)]
fn plan_and_run<W: Word>(
    request: &Request,
    [a, b]: [&[W]; 2],
    modulus: &Modulus,
    out: &mut [W],
) -> Result<()> {
    let domain = |max_terms| Domain::Modulo {
        modulus: modulus.value(),
        max_terms,
    };
    let plan = |max_terms, bound| choose(request, domain(max_terms), bound, costs()).0;
    let of_residues = bound(request, [modulus.value() - 1; 2]);
    let mut method = plan(Primes::max_terms_if_prime(modulus.value()), of_residues);
    if matches!(method, Method::OnModulus(_)) && Primes::of_modulus(modulus.value()).is_none() {
        method = plan(0, of_residues);
    }
    let Method::OnPrimes(rung, _) = method else {
        return run_mod(method, request, [a, b], modulus, out);
    };
    let first = reduced_with_largest(a, modulus)?;
    let second = match std::ptr::eq(a, b) {
        true => (Cow::Borrowed(&*first.0), first.1),
        false => reduced_with_largest(b, modulus)?,
    };
    let measured = bound(request, [first.1, second.1]);
    if Rung::holding(measured).next() != Some(rung) {
        method = plan(0, measured);
    }
    run_mod(method, request, [&first.0, &second.0], modulus, out)
}

/// The longer operand comes first. On the fixed primes, both are reduced.
pub(super) fn run_mod<W: Word>(
    method: Method,
    request: &Request,
    operands @ [a, b]: [&[W]; 2],
    modulus: &Modulus,
    out: &mut [W],
) -> Result<()> {
    let is_wrapped = matches!(
        method,
        Method::OnModulus(Layout::Wrapped { .. }) | Method::OnPrimes(_, Layout::Wrapped { .. })
    );
    if request.ring != Ring::Linear && !is_wrapped {
        let mut linear = buffer::zeroed(request.terms())?;
        run_mod(
            method,
            &Request::whole(a.len(), b.len()),
            operands,
            modulus,
            &mut linear,
        )?;
        wrap_around(&linear, request.ring, modulus, out);
        return Ok(());
    }
    let (system, layout) = match method {
        Method::Schoolbook(kernel) => {
            return schoolbook::modulo(kernel, operands, modulus, request.wanted.start, out);
        }
        Method::OnModulus(layout) => {
            let prime = Primes::of_modulus(modulus.value()).expect("the modulus was tested");
            let engine = &*prime[0].engine;
            if let Some(short) =
                short_shape(layout, request).and_then(|shape| ShortShape::new(engine, shape))
            {
                return short.product(engine, operands, request.wanted.start, out);
            }
            (ResidueSystem::on_prime(prime), layout)
        }
        Method::OnPrimes(rung, layout) => {
            let signed = request.ring == Ring::Negacyclic;
            (
                ResidueSystem::on_primes(rung.primes(), modulus, signed),
                layout,
            )
        }
    };
    let operands = operands.map(Operand::words);
    system.fill(out, |deliver| {
        run(layout, system.primes(), request, operands, deliver)
    })
}

/// The whole transform that serves a layout, if it is so short that truncating it would save nothing.
#[inline]
fn short_shape(layout: Layout, request: &Request) -> Option<Shape> {
    let len = match layout {
        Layout::Truncated => request.terms().next_power_of_two().max(MIN_CYCLIC_LEN),
        Layout::Wrapped { len } if request.ring == Ring::Negacyclic => {
            return Some(Shape::negacyclic(len));
        }
        Layout::Wrapped { len } => return Some(Shape::cyclic(len)),
        Layout::OverlapSave { .. } => return None,
    };
    (len <= MAX_UNTRUNCATED).then(|| Shape::cyclic(len))
}

fn wrap_around<W: Word>(linear: &[W], ring: Ring, modulus: &Modulus, out: &mut [W]) {
    let (low, high) = linear.split_at(out.len());
    out.copy_from_slice(low);
    for (term, &wrapped) in out.iter_mut().zip(high) {
        *term = W::truncate(match ring {
            Ring::Negacyclic => modulus.sub((*term).into(), wrapped.into()),
            _ => modulus.add((*term).into(), wrapped.into()),
        });
    }
}

fn wrapping<W: Word>(a: &[W], b: &[W], out: &mut [W]) -> Result<()> {
    let Some((operands, request)) = Request::trimmed(a, b, 0..out.len()) else {
        return Ok(());
    };
    let domain = Domain::Wrapping {
        bits: 8 * size_of::<W>() as u32,
    };
    match choose(
        &request,
        domain,
        bound(&request, operands.map(largest)),
        costs(),
    )
    .0
    {
        Method::OnPrimes(rung, layout) => {
            let (system, operands) = (
                ResidueSystem::wrapping(rung.primes()),
                operands.map(Operand::words),
            );
            return system.fill(out, |deliver| {
                run(layout, system.primes(), &request, operands, deliver)
            });
        }
        Method::Schoolbook(kernel) => schoolbook::wrapping(kernel, operands, out),
        Method::OnModulus(_) => unreachable!("a power of two has no transform"),
    }
    Ok(())
}

fn sparse<W: Word>(
    a: &[W],
    b: &[W],
    out: &mut [W],
    degrees: &[usize],
    modulus: &Modulus,
) -> Result<()> {
    let sparse = Sparse { terms: b, degrees };
    let request = Request::whole(a.len(), sparse.len());
    let domain = Domain::Modulo {
        modulus: modulus.value(),
        max_terms: Primes::max_terms_if_prime(modulus.value()),
    };
    let size = |terms: &[W]| Size::unsigned(b.len(), largest(terms) as f64);
    if sparse_pays(
        &request,
        b.len(),
        domain,
        Bound::of_product(size(a), size(b)),
        costs(),
    ) {
        schoolbook::sparse_mod(a, sparse, modulus, out);
        return Ok(());
    }
    part(a, &sparse.to_dense()?, out, modulus, 0)
}
