//! Numbers: the scalars that the algorithms are generic over, expressions, matrices and display.

pub mod bisect;
mod brief;
mod circular;
pub mod display;
mod exact;
pub mod expression;
mod matrix;
mod polynomial;
pub mod root;
mod scalar;
mod value;
mod wide;

pub use brief::Brief;
pub use dashu_ratio::RBig as Rational;
pub use exact::{Fraction, exact_precise, power_of_ten, precise_from, rational_from, to_f64};
pub use matrix::Matrix;
pub use polynomial::{Polynomial, Shadowed};
pub use scalar::{Precise, Scalar, largest, reciprocal, sum};
pub use value::Value;
pub use wide::{Wide, wide};
