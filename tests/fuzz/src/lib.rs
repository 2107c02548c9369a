//! What the fuzz targets share.

pub mod operands;
pub mod oracles;
