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
/// The same for two in a row.
pub const TYPO_PAIR_STAGES: usize = 16;
/// Bytes of a file.
pub const FILE_BYTES: usize = 8_000_000;
/// Bytes for a terminal's clipboard. Terminals and tmux drop longer requests without a word.
pub const CLIPBOARD_BYTES: usize = 74_000;
/// Characters of an entry.
pub const ENTRY_CHARS: usize = 2_000;
/// Levels of brackets in an entry or a file.
pub const BRACKET_DEPTH: usize = 64;
/// Values in a file: four full matrices of the largest size, with room to spare.
pub const FILE_VALUES: usize = 250_000;
/// Tokens of source code.
pub const SOURCE_TOKENS: usize = 8 * FILE_VALUES;
/// Bytes that its names and calculations may copy.
pub const SOURCE_COPIES: usize = 8 * FILE_BYTES;
/// Entries of all the ways to read it that are tried: about a second of work.
pub const READING_WORK: usize = 60_000_000;
/// Lists in a YAML file. The parser's time is quadratic in their nesting.
pub const YAML_LISTS: usize = 4_000;
/// Parameters of a method.
pub const PARAMETERS: usize = 1_000;
/// A nonzero entry lies between ten to the minus and ten to the plus this.
pub const MAGNITUDE_EXPONENT: usize = 300;
/// The lower of those two limits.
pub const SMALLEST_ENTRY: f64 = 1e-300;
/// The upper one.
pub const LARGEST_ENTRY: f64 = 1e300;
/// Significant digits to which roots are carried.
pub const ROOT_DIGITS: usize = 60;
/// Bits of a numerator or denominator that stay exact; enough for any number that fits an entry.
pub const EXACT_BITS: usize = 8_000;
/// Products times their length in words, up to which a Shu–Osher form is converted exactly: a fraction of a second.
pub const EXACT_CONVERSION_WORK: usize = 1_500_000;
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
/// The highest order that an edit can keep, or that digits can be refined for. It has 1,205 conditions.
pub const KEPT_ORDER: usize = 10;
/// The most that the number of those conditions times s² may be.
pub const KEPT_SIZE: usize = 1_000_000;
/// Up to this order, an edit keeps it in `f64` alone.
pub const FLOAT_ORDER: usize = 5;
/// The digits of an entry that has moved to keep a higher one.
pub const KEPT_DIGITS: usize = 20;
/// The digits of a refined entry.
pub const REFINED_DIGITS: usize = 38;
/// The bits of the floats in which it is found.
pub const REFINED_BITS: usize = 190;
/// Rounds of splitting for an implicit method, where it may converge only in the limit.
pub const IMPLICIT_SPLITTING_ROUNDS: usize = 200;

/// Relative width of the bracket at which a search on r stops.
pub const SEARCH_WIDTH: f64 = 1e-12;
/// The same for searches whose LP solver decides feasibility to about 1e-8.
pub const LP_SEARCH_WIDTH: f64 = 1e-9;
/// The same for anchoring. It is narrow enough that a supremum of 3 shows as 3.
pub const ANCHORED_SEARCH_WIDTH: f64 = 2e-14;
/// A radius from `f64` stands once the signs are beyond doubt one of these under it, relatively.
pub const CONFIRMED_WIDTHS: [f64; 2] = [3e-13, 1e-11];
/// The same for a method of more than so many stages, in whose long rows the slack itself adds up.
pub const LARGE_CONFIRMED_WIDTHS: (usize, [f64; 2]) = (50, [1e-10, 1e-9]);
/// A search in `f64` takes a radius for infinite once r·max|K| passes this.
pub const INFINITE_RADIUS: f64 = 1e9;
/// The same for LPs, whose weights shrink like 1/r towards the solver's tolerance.
pub const LP_INFINITE_RADIUS: f64 = 1e6;
/// A radius is reported as infinite if r·max|K| = 10ⁿ is feasible, where n is this over the stages, from 9 to 100.
pub const HORIZON_DIGITS: usize = 600;
/// The sign of a Shu–Osher coefficient computed in `f64` is in doubt within this times s + 1 of zero.
pub const SIGN_SLACK: f64 = 1e-15;
/// The same in double-double arithmetic.
pub const DOUBLE_DOUBLE_SIGN_SLACK: f64 = 1e-30;
/// The widths of the floats that are tried next, in bits. After them, arithmetic is exact.
pub const BIG_FLOAT_BITS: [usize; 3] = [256, 1024, 4096];
/// The last bits of such a float, which are left to rounding.
pub const GUARD_BITS: usize = 8;
/// Bits up to which exact arithmetic is tried before big floats, being quicker.
pub const SHORT_RATIONAL_BITS: usize = 320;
/// An entry of a simplex tableau in double-double arithmetic is zero under this.
pub const SIMPLEX_ZERO: f64 = 1e-23;
/// An entry of rK̃ this near to 0 or to −rK is taken to be that, which saves evaluations.
pub const PERTURBATION_NOISE: f64 = 1e-13;
/// How far under the radius a perturbation is sought, in turn: near a supremum that is not attained, K̃ blows up.
pub const RETREATS: [f64; 11] = [0.0, 1e-11, 1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 5e-3, 2e-2, 0.1, 0.5];
/// A retreat up to this is worth making for a smaller K̃.
pub const SMALL_RETREAT: f64 = 5e-3;
/// An entry of rK̃ past this is huge: the step then loses as many digits to cancellation.
pub const HUGE_PERTURBATION: f64 = 1e3;
/// The relative step of the difference quotients of R^opt, and the relative error of each radius, by the sweep.
pub const SWEPT_DIFFERENCES: (f64, f64) = (1e-7, 3e-14);
/// The same by anchoring.
pub const COARSE_DIFFERENCES: (f64, f64) = (1e-5, 1e-11);
/// The same along the methods of a locked order. The step is absolute, and its square must outweigh a residual.
pub const LOCKED_DIFFERENCES: (f64, f64) = (5e-5, 1e-10);
/// The first bracket around a known radius, and the last, for those quotients.
pub const NEARBY_WIDTHS: (f64, f64) = (1e-6, 2e-15);
/// How negative a coefficient may be when a floating-point K̃ is checked by the definition.
pub const WITNESS_SLACK: f64 = 1e-11;
/// The same for a K̃ from the LPs of an implicit method, which grows large near the optimum.
pub const IMPLICIT_WITNESS_SLACK: f64 = 2e-10;
/// How negative a coefficient may be in R(K, K̃), so that a K̃ rounded to 17 digits keeps its radius.
pub const GIVEN_PERTURBATION_SLACK: f64 = 1e-12;
/// The weight that a stage must put on anchored stages to count as anchored.
pub const ANCHOR_WEIGHT: f64 = 1e-19;
/// Rows with this much are anchored first: weak ones may do better later, and K̃ grows as their weight shrinks.
pub const FIRM_ANCHOR_WEIGHT: f64 = 1e-3;
/// Relative difference under which two routes to a radius agree. minilp is good to about 3e-8.
pub const AGREEMENT: f64 = 1e-6;
/// Relative difference under which R^opt meets a bound or a proof.
pub const ATTAINED: f64 = 1e-9;
/// Largest |γ(t)Φ(t) − 1| of an order condition that holds. Published tableaus reach 9e-7, and fail from 2e-3.
pub const ORDER_RESIDUAL: f64 = 1e-5;
/// The same up to order 3, where a text is being read and its rounding is not known yet.
pub const ROUGH_RESIDUAL: f64 = 3e-3;
/// A residual under this is the noise of `f64`, and not worth a note.
pub const RESIDUAL_NOISE: f64 = 1e-11;
/// A stated node is its row's sum if they differ by less than this, relative to the row's size.
pub const NODE_NOISE: f64 = 1e-9;
/// A coefficient of φ under this vanishes at the threshold itself, and only shows how near the search came.
pub const VANISHING_COEFFICIENT: f64 = 1e-9;
/// How far the polynomial from an LP may miss its equations.
pub const POLYNOMIAL_MISS: f64 = 1e-9;
/// The best first column is taken this far under its radius, where rounding leaves no coefficient negative.
pub const LINEAR_RETREAT: f64 = 1e-8;
/// Relative difference under which the slopes from the two sides are one.
pub const SAME_SLOPE: f64 = 2e-3;
/// A radius gives way to a short decimal that is this little under it, relatively.
pub const ROUND_RADIUS: f64 = 1e-11;
/// How far rounding may take the advected solution under 0, or its mass over 1.
pub const ADVECTION_SLACK: f64 = 1e-12;
/// How far rounding may take a stage of the scalar problems out of [0, 1].
pub const INTERVAL_SLACK: f64 = 1e-15;
/// Residuals under this are left to rounding, even if one entry could explain them.
pub const SUSPICIOUS_RESIDUAL: f64 = 1e-8;
/// The relative loss of radius through rounding that is worth a note.
pub const VISIBLE_LOSS: f64 = 1e-6;
/// A sign tolerance raises the radius of an ordinary method by up to this many times its own size.
pub const SLACK_GAIN: f64 = 300.0;
/// A decimal whose last place is coarser than this is taken to be exact.
pub const COARSEST_ROUNDING: f64 = 1e-4;
/// Relative width to which a minimum of an entry of v is located.
pub const DIP_WIDTH: f64 = 1e-9;
/// A threshold factor this small, relative to 1/max|K|, comes from the allowance for rounding alone.
pub const NO_THRESHOLD: f64 = 1e-6;
/// The relative error of a Shu–Osher coefficient, from which that of φ's coefficients is found.
pub const FORM_ROUNDING: f64 = 1e-14;
/// Products this small, relative to max|K|², belong to entries of K̃ that were rounded to zero.
pub const NEGLIGIBLE_PRODUCT: f64 = 1e-10;
/// How far |φ| may pass 1 by rounding: undamped Chebyshev methods and Gauss methods touch it.
pub const MODULUS_SLACK: f64 = 1e-9;
/// A pivot under this is zero in `f64`.
pub const PIVOT: f64 = 1e-14;
/// The same in double-double arithmetic.
pub const DOUBLE_DOUBLE_PIVOT: f64 = 1e-28;
/// minilp's relative accuracy.
pub const LP_ACCURACY: f64 = 1e-7;
/// How negative the least scaled coefficient of φ may be in the LP for a first column.
pub const LINEAR_MARGIN: f64 = 1e-13;
/// The weights that limit a radius are those that are negative this far above it, relatively.
pub const PAST_RADIUS: f64 = 1e-7;
/// The same for a radius of 0, relative to 1/max|K|.
pub const PAST_ZERO: f64 = 1e-3;
/// An order condition with a larger residual fails, unless the entries are very short.
pub const FAILED_RESIDUAL: f64 = 1e-3;
/// The largest residual that even the shortest decimals are allowed.
pub const COARSEST_RESIDUAL: f64 = 2e-2;
/// A residual under this is not shown: exact entries leave as much in `f64`.
pub const ARITHMETIC_RESIDUAL: f64 = 1e-13;
/// A sum this small, relative to its terms, is a zero coefficient of the stability function.
pub const CANCELLATION: f64 = 1e-12;
/// The same for |P|² − |Q|², whose terms carry the rounding of two coefficients.
pub const SQUARED_CANCELLATION: f64 = 1e-10;
/// Two methods are the same if their entries agree to this, or to their rounding.
pub const SAME_METHOD: f64 = 1e-12;
/// They are nearly the same if they agree to this.
pub const NEAR_METHOD: f64 = 1e-3;
/// The relative step of the difference quotient in the search for a typo.
pub const TYPO_PROBE: f64 = 1e-6;
/// The conditions do not feel an entry whose squared slopes sum to less than this.
pub const UNFELT_ENTRY: f64 = 1e-14;
/// How far, relatively, the simple fraction that is suggested may be from the fitted value.
pub const TYPO_SPELLING: f64 = 1e-12;
/// In a row with a stated node, a decimal whose last place is coarser than this is exact.
pub const COARSEST_NODE_ROUNDING: f64 = 1e-3;
/// An interval that is this near to a whole number of steps takes no short step at its end.
pub const WHOLE_STEPS: f64 = 1e-9;
/// The residual that an edit which keeps the order aims for.
pub const KEPT_RESIDUAL: f64 = 2e-14;
/// One that stalls under this in `f64` is a solution, to be finished in big floats.
pub const STALLED_RESIDUAL: f64 = 2e-12;
/// An entry that moved less than the first of these for which the order still holds is put back.
pub const IDLE_MOVES: [f64; 2] = [1e-7, 1e-12];
/// An edit that fails at once with a stride under this is not tried in shorter ones.
pub const SHORT_STRIDE: f64 = 4e-3;
/// The residual that refined digits are promised to have.
pub const REFINED_RESIDUAL: f64 = 1e-30;
/// The residual that they aim for.
pub const REFINED_GOAL: f64 = 1e-34;
/// Refining moves no entry by more than this, relative to max|K|.
pub const REFINED_MOVE: f64 = 0.05;
/// The first μ of the damping μ|c|² in steps of least norm.
pub const FIRST_DAMPING: f64 = 1e-2;
/// The least damping, relative to the largest squared gradient, that the normal equations can bear.
pub const QUICK_DAMPING: f64 = 1e-13;
/// The same for a QR factorisation.
pub const CAREFUL_DAMPING: f64 = 1e-29;
/// A b̂ that has come this near to b, relative to where it was, estimates no error any more.
pub const CLOSED_GAP: f64 = 0.02;
/// The conditions fix an entry if less than this of its direction lies along the solutions.
pub const FIXED_ENTRY: f64 = 1e-3;
/// A step of the staircase that gains less than this, relatively, is not listed.
pub const STAIR_GAIN: f64 = 1e-4;
/// The same past [`CROSS_CHECKED_STAGES`], where each step takes a while to find.
pub const LARGE_STAIR_GAIN: f64 = 1e-2;
/// Nor is one whose radius is under this share of R^opt.
pub const LOWEST_STAIR: f64 = 1e-6;
/// The relative width to which the r of an exported step is found, so that the weights that vanish there do.
pub const SHARP_WIDTH: f64 = 1e-22;
/// The slack of the sweep in that search, in double-double arithmetic.
pub const SHARP_SLACK: f64 = 1e-27;
/// A weight of such a step is zero under this.
pub const SHARP_NOISE: f64 = 1e-17;
/// The same for a step with a K̃ that was given.
pub const GIVEN_NOISE: f64 = 2e-12;
/// A K̃ with an entry this many times as large as any of K gets a warning.
pub const LARGE_PERTURBATION: f64 = 20.0;
/// The most stages of a designed method.
pub const DESIGN_STAGES: usize = 32;
/// The highest order of one.
pub const DESIGN_ORDER: usize = 8;
/// Rounded entries leave residuals of at most this many times their rounding.
pub const ROUNDING_GAIN: f64 = 1e4;
/// The tokens of a text that is tried as a step, or read once for each of its branches.
pub const PROGRAM_TOKENS: usize = 60_000;
/// The tokens that all tries at reading one text as a step may go through.
pub const STEP_WORK: usize = 1_500_000;
/// The eigenvalues in a list.
pub const EIGENVALUES: usize = 5_000_000;
/// The bytes of a file of them.
pub const EIGENVALUE_BYTES: usize = 100 * EIGENVALUES;
/// A real part up to this share of the largest eigenvalue is rounding.
pub const AXIS_ROUNDING: f64 = 1e-7;
/// A mode that a step multiplies by up to 1 and this does not grow.
pub const GROWTH_SLACK: f64 = 1e-10;
/// The relative width to which a stable step is found, from below.
pub const STABLE_WIDTH: f64 = 1e-8;
/// The operations in `f64` after which the proof of a stable step gives way to sampling.
pub const PROOF_WORK: f64 = 4e9;
/// The products of long numbers that it may take to find φ.
pub const PROOF_PRODUCTS: f64 = 4.1e6;
/// The terms that φ may have as a polynomial in the step and the mode.
pub const PROOF_COEFFICIENTS: usize = 8000;
/// Samples of |φ| are taken up to this |hλ|. Beyond it, rounding passes the slack.
pub const STABLE_REACH: f64 = 3e4;
/// An A-stable method whose |φ(∞)| is under this is L-stable.
pub const L_STABLE_ROUNDING: f64 = 1e-7;
/// Two designs for an operator whose usable steps differ by less, relatively, are the same.
pub const SAME_USABLE: f64 = 5e-5;
/// The numbers, names and signs in the equations of a step.
pub const STEP_TOKENS: usize = 200_000;
/// How far the weights of uₙ in a stage of a typed step may be from summing to 1.
pub const STEP_CONSISTENCY: f64 = 1e-6;
/// How far, relative to max|a|, a planned step may be from a method whose entries are exact.
pub const STEP_NOISE: f64 = 1e-13;
/// Up to this many stages, a convex step is also sought by peeling.
pub const PEELED_STAGES: usize = 64;
/// The largest budget of work arrays for a design.
pub const DESIGN_ARRAYS: usize = 12;
/// The decimal places of its weights.
pub const DESIGN_PLACES: isize = 34;
/// A search with no limit of its own ends after this many seconds.
pub const DESIGN_SECONDS: u64 = 60;
/// Two starts have met the same method if their radii agree to this, relatively.
pub const SAME_DESIGN: f64 = 2e-7;
/// A start is given up when it cannot reach this radius.
pub const LEAST_DESIGN: f64 = 1e-3;
/// A start has converged when its penalty and its barrier together change log r by less than this.
pub const DESIGN_GAP: f64 = 2e-9;
/// The same for a start that cannot set a record, and will only guide others.
pub const ROUGH_DESIGN_GAP: f64 = 3e-5;
/// The barrier's weight μ falls no lower.
pub const LEAST_BARRIER: f64 = 1e-12;
/// The penalty's ρ falls no lower.
pub const LEAST_PENALTY: f64 = 1e-22;
/// Under this ρ the normal equations lose too many digits.
pub const CAREFUL_PENALTY: f64 = 1e-11;
/// The finish takes weights under each of these for zero in turn, until one works.
pub const DESIGN_ZEROS: [f64; 3] = [1e-5, 1e-7, 1e-10];
/// For a program on registers it tries this first: its barrier leaves larger weights that nothing needs.
pub const STRAY_WEIGHT: f64 = 1e-3;
/// The share of the radius that the finish may lose before it tries the next.
pub const FINISH_LOSS: f64 = 1e-8;
