//! Limb products on two carry chains: `mulx`, `adcx` and `adox`, which the compiler does not pair.
//!
//! The method is from Ozturk, Guilford, Gopal and Feghali, "New Instructions Supporting Large
//! Integer Arithmetic on Intel Architecture Processors" (2012). Each `asm!` block ends with both
//! carries added in, so the loops around the blocks are plain Rust.

mod montgomery;
mod rows;
mod token;
mod windows;

pub use token::Adx;
