//! Plonky3 wants its matrices on cache lines, and takes them as `Vec`. So every allocation is.

use std::alloc::{GlobalAlloc, Layout, System};

struct Aligned;

#[global_allocator]
static ALLOCATOR: Aligned = Aligned;

/// Short allocations stay as they are, and keep their fast path.
fn on_a_line(layout: Layout) -> Layout {
    match layout.size() {
        ..1024 => layout,
        _ => layout.align_to(64).unwrap_or(layout),
    }
}

// SAFETY: both calls go to the system's allocator, with one layout that is at least as strict.
unsafe impl GlobalAlloc for Aligned {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the size is the caller's.
        unsafe { System.alloc(on_a_line(layout)) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: `alloc` gave it, for this layout.
        unsafe { System.dealloc(start, on_a_line(layout)) }
    }
}
