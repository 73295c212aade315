//! The three kinds of number a deep zoom needs: exact, wide-ranged and plain.

mod complex;
mod decimal;
mod wide;

pub use complex::{Complex, WideComplex};
pub use decimal::{Decimal, DecimalError};
pub use wide::{Wide, pow2};
