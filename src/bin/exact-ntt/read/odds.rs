//! What real writers seldom do. The points of a reading add up, and fewer are likelier.

/// They put a header above a table, with the delimiter between its names.
pub const HEADED: i32 = -2;
/// They type a no-break or thin space inside a number, and never between the terms of a list.
pub const TYPESET: i32 = -1;
/// A title stands where the header belongs.
pub const UNHEADED: i32 = 1;
/// A line that is skipped has digits.
pub const SKIPPED: i32 = 1;
/// A table's values are all the same.
pub const CONSTANT: i32 = 1;
/// A number has a lone comma or a plain space in it; or a real has a point that groups.
pub const RARE_MARK: i32 = 1;
/// A cell is no number in this notation.
pub const MISFIT: i32 = 1;
/// A term is padded with zeros when the one before it is not, or commas seem to cut numbers in two.
pub const PADDED: i32 = 2;
/// A surer delimiter splits the rows evenly, just by chance.
pub const CHANCE_SPLIT: i32 = 2;

/// A reading that is at most so much odder than the likeliest is named in a note.
pub const NEAR: i32 = 2;
