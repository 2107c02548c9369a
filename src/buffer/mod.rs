//! Memory: fallible allocation, and the scratch and short blocks that are reused up to a cap.
#![allow(unsafe_code)]

mod allocation;
mod block;
mod scratch;

pub use allocation::{
    MAX_TERMS, Plain, ascii, cast, cast_mut, check_available, check_headroom, checked_len,
    collected, copied, extend, filled, integer_bytes, make_room, pad, push, reserved, resized,
    same_type, shrink, try_collected, zeroed,
};
pub use block::{Block, MAX_KEPT_LIMBS};
pub use scratch::{Buffer, trim_scratch, with_scratch};
