//! Every limit on input and every tolerance, each with its reason.

/// Stages of a method.
pub const STAGES: usize = 200;
/// Stages for the optimum of a fully implicit method, which takes up to s² LPs for each r.
pub const IMPLICIT_STAGES: usize = 30;
/// Stages for the LPs over polynomials. Their binomial coefficients outgrow the solver's accuracy past this.
pub const LINEAR_STAGES: usize = 16;
/// Stages up to which a full K̃ gets its bivariate stability polynomial, which takes O(s⁴) for each r.
pub const EXPANDED_STAGES: usize = 40;
/// Stages up to which a report is cross-checked by LP and splitting unasked; at 200 the LPs take minutes.
pub const CROSS_CHECKED_STAGES: usize = 60;
/// Stages for the search for a typo, which tries every entry.
pub const TYPO_STAGES: usize = 60;
/// Bytes of a file.
pub const FILE_BYTES: usize = 8_000_000;
/// Characters of an entry.
pub const ENTRY_CHARS: usize = 2_000;
/// Levels of brackets in an entry or a file.
pub const BRACKET_DEPTH: usize = 64;
/// Values in a file: four full matrices of the largest size, with room to spare.
pub const FILE_VALUES: usize = 250_000;
/// Lists in a YAML file. The parser's time is quadratic in their nesting.
pub const YAML_LISTS: usize = 4_000;
/// Parameters of a method.
pub const PARAMETERS: usize = 1_000;
/// A nonzero entry lies between ten to the minus and ten to the plus this.
pub const MAGNITUDE_EXPONENT: usize = 300;
/// Significant digits to which roots are carried.
pub const ROOT_DIGITS: usize = 60;
/// Bits of a numerator or denominator that stay exact; enough for any number that fits an entry.
pub const EXACT_BITS: usize = 8_000;
/// Digits that a certificate can be asked for.
pub const CERTIFICATE_DIGITS: usize = 1_000;
/// Characters past which the polynomial of R^opt is of no use to a reader.
pub const POLYNOMIAL_CHARS: usize = 600;
/// Points of a scan.
pub const SCAN_POINTS: usize = 100_000;
/// The step ratio ξ lies between this and its reciprocal.
pub const STEP_RATIO: f64 = 1e6;
/// The highest order that is tested.
pub const ORDER: usize = 15;
/// Rounds of splitting for an implicit method, where it may converge only in the limit.
pub const IMPLICIT_SPLITTING_ROUNDS: usize = 200;

/// Relative width of the bracket at which a search on r stops.
pub const SEARCH_WIDTH: f64 = 1e-12;
/// The same for searches whose LP solver decides feasibility to about 1e-8.
pub const LP_SEARCH_WIDTH: f64 = 1e-9;
/// A radius counts as infinite once r·max|K| passes this.
pub const INFINITE_RADIUS: f64 = 1e9;
/// The same for anchoring, whose weights shrink like 1/r towards the LP solver's tolerance.
pub const ANCHORED_INFINITE_RADIUS: f64 = 1e6;
/// A Shu–Osher coefficient computed in `f64` is negative once it is under minus this times s + 1.
pub const SIGN_SLACK: f64 = 1e-15;
/// The same in double-double arithmetic.
pub const PRECISE_SIGN_SLACK: f64 = 1e-29;
/// How negative a coefficient may be when a floating-point K̃ is checked by the definition.
pub const WITNESS_SLACK: f64 = 1e-11;
/// The same for a K̃ from the LPs of an implicit method, which grows large near the optimum.
pub const IMPLICIT_WITNESS_SLACK: f64 = 2e-10;
/// How negative a coefficient may be in R(K, K̃), so that a K̃ rounded to 17 digits keeps its radius.
pub const GIVEN_PERTURBATION_SLACK: f64 = 1e-12;
/// The weight that a stage must put on anchored stages to count as anchored.
pub const ANCHOR_WEIGHT: f64 = 1e-9;
/// Relative difference under which two routes to a radius agree. minilp is good to about 3e-8.
pub const AGREEMENT: f64 = 1e-6;
/// Relative difference under which R^opt meets a bound or a proof.
pub const ATTAINED: f64 = 1e-9;
/// Largest |γ(t)Φ(t) − 1| of an order condition that holds. Published tableaus reach 9e-7, and fail from 2e-3.
pub const ORDER_RESIDUAL: f64 = 1e-5;
/// A residual under this is the noise of `f64`, and not worth a note.
pub const RESIDUAL_NOISE: f64 = 1e-11;
