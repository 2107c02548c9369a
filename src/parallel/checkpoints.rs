//! The places where a long job may be stopped.
//!
//! Only the bindings stop jobs, and they have threads. So without those, all of this is nothing.
//! No checkpoint may lie within a lock or a `drop`, or where what `cache` keeps is half changed.

const STAGE: usize = 1 << 20;

/// A place where a job may be stopped, after or before about so many steps on words.
#[inline(always)]
pub fn checkpoint(_steps: usize) {
    #[cfg(feature = "parallel")]
    super::stop::checkpoint(_steps);
}

/// The items of a loop whose turns take so many steps each, and are too short for a
/// [`checkpoint`] each. It passes one in many turns, and none if they are few.
#[cfg(feature = "parallel")]
#[inline(always)]
#[expect(
    clippy::manual_inspect,
    reason = "a `Map` keeps the length that `extend` trusts"
)]
pub fn paced<I: IntoIterator>(
    items: I,
    steps: usize,
) -> std::iter::Map<I::IntoIter, impl FnMut(I::Item) -> I::Item> {
    let mut counted = 0usize;
    items.into_iter().map(
        #[inline(always)]
        move |item| {
            counted = counted.saturating_add(steps);
            if counted >= 1 << 10 {
                checkpoint(std::mem::take(&mut counted));
            }
            item
        },
    )
}

#[cfg(not(feature = "parallel"))]
#[inline(always)]
pub fn paced<I: IntoIterator>(items: I, _steps: usize) -> I::IntoIter {
    items.into_iter()
}

/// Covers `0..len` with calls of `job`, for a copy or a fill. Fresh pages can take a second for each
/// gigabyte, so a long one passes checkpoints.
#[inline(always)]
pub fn in_stages(len: usize, mut job: impl FnMut(std::ops::Range<usize>)) {
    if !has_stages(len) {
        return job(0..len);
    }
    for start in (0..len).step_by(STAGE) {
        checkpoint(STAGE);
        job(start..len.min(start + STAGE));
    }
}

/// Whether [`in_stages`] would cut it up.
#[inline(always)]
pub fn has_stages(len: usize) -> bool {
    cfg!(feature = "parallel") && len > STAGE
}
