//! Numbers as text.

use dashu_base::{EstimatedLog2, UnsignedAbs};
use dashu_int::UBig;

use super::{Rational, Scalar, power_of_ten};

/// A radius, truncated so that what is shown is safe: six decimals, or six significant digits under 0.01.
pub fn radius(r: f64) -> String {
    truncated(r, 6, 6)
}

/// An upper bound on a radius, with the same digits, but rounded up.
pub fn radius_above(r: f64) -> String {
    let below = radius(r);
    let Ok(shown) = below.parse::<f64>() else { return below };
    if shown >= r * (1.0 - 1e-13) {
        return below;
    }
    let last_place = if (0.01..1e9).contains(&r) { 1e-6 } else { 10f64.powf(r.log10().floor() - 5.0) };
    radius(shown + 1.5 * last_place)
}

/// A radius for a narrow column: three decimals, or two significant digits under 0.01.
pub fn short_radius(r: f64) -> String {
    truncated(r, 3, 2)
}

fn truncated(x: f64, decimals: usize, small_digits: usize) -> String {
    if x == 0.0 || !x.is_finite() {
        return special(x);
    }
    // Thirteen digits absorb the last bits of rounding, which would make 1 show as 0.999999.
    let (all, exponent) = scientific(x, 13);
    let kept = if (-2..9).contains(&exponent) { (exponent + 1 + decimals as isize) as usize } else { small_digits };
    let all = all.trim_end_matches('0');
    place_point(x < 0.0, &all[..kept.min(all.len())], exponent, -5..9)
}

/// `x` rounded to `digits` significant digits, without trailing zeros.
pub fn significant(x: f64, digits: usize) -> String {
    if x == 0.0 || !x.is_finite() {
        return special(x);
    }
    let (all, exponent) = scientific(x, digits);
    place_point(x < 0.0, all.trim_end_matches('0'), exponent, -4..digits.max(6) as isize)
}

/// A matrix entry cut off after `decimals` places, as a radius is, so that one number shows one way. One that would vanish or sprawl gets an exponent.
pub fn entry(x: f64, decimals: usize) -> String {
    if x == 0.0 || !x.is_finite() {
        return special(x);
    }
    if x.abs() < 10f64.powi(-(decimals as i32)) * (1.0 - 1e-9) || x.abs() >= 1e5 {
        return format!("{x:.0e}");
    }
    // Eleven places absorb the rounding that would make 1/2 show as 0.4999.
    let mut text = format!("{x:.11}");
    text.truncate(text.len() - 11usize.saturating_sub(decimals));
    let is_short = text.parse::<f64>().is_ok_and(|shown| (shown - x).abs() < 1e-11);
    if is_short { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// The numerator and the denominator, of at most four digits, of a fraction that is `x` to rounding.
pub fn nearby_fraction(x: f64) -> Option<(f64, f64)> {
    fraction_within(x, 1e-14 * x.abs(), 1e4)
}

/// The same for a fraction within `distance` of `x`, whose denominator is under `limit`.
pub fn fraction_within(x: f64, distance: f64, limit: f64) -> Option<(f64, f64)> {
    // The convergents of the continued fraction, each as its numerator and its denominator.
    let mut previous = (0.0, 1.0);
    let mut current = (1.0, 0.0);
    let mut rest = x.abs();
    while rest < 1e9 {
        let whole = (rest + 1e-7).floor();
        let top = whole * current.0 + previous.0;
        let bottom = whole * current.1 + previous.1;
        if bottom >= limit {
            break;
        }
        if (top / bottom - x.abs()).abs() <= distance {
            return Some((if x < 0.0 { -top } else { top }, bottom));
        }
        previous = current;
        current = (top, bottom);
        rest = (rest - whole).abs().recip();
    }
    None
}

/// That fraction, written out.
pub fn simple_fraction(x: f64) -> Option<String> {
    nearby_fraction(x).map(|(top, bottom)| if bottom == 1.0 { format!("{top}") } else { format!("{top}/{bottom}") })
}

/// The shortest text that reads back as `x`.
pub fn shortest(x: f64) -> String {
    match x.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e15 => format!("{x}"),
        _ => format!("{x:e}"),
    }
}

fn special(x: f64) -> String {
    let text = match x {
        0.0 => "0",
        f64::INFINITY => "∞",
        f64::NEG_INFINITY => "-∞",
        _ => "undefined",
    };
    text.to_owned()
}

/// The first `digits` digits of |x|, rounded, and the power of ten of the first.
fn scientific(x: f64, digits: usize) -> (String, isize) {
    let text = format!("{:.*e}", digits.saturating_sub(1), x.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

/// Writes digits whose first has the given power of ten, with an exponent unless that is in the `plain` range.
fn place_point(negative: bool, digits: &str, exponent: isize, plain: std::ops::Range<isize>) -> String {
    let sign = if negative { "-" } else { "" };
    let with_point = |whole: usize| match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{sign}{whole}.{fraction}"),
        _ => format!("{sign}{digits:0<whole$}"),
    };
    match exponent {
        _ if !plain.contains(&exponent) => format!("{}e{exponent}", with_point(1)),
        ..0 => format!("{sign}0.{}{digits}", "0".repeat(exponent.unsigned_abs() - 1)),
        _ => with_point(exponent as usize + 1),
    }
}

/// The number of decimal places at which x ≠ 0 has `digits` significant digits.
fn places_for(x: &Rational, digits: usize) -> isize {
    let mut exponent = (f64::from(x.log2_est()) * std::f64::consts::LOG10_2).floor() as isize - 1;
    while power_of_ten(exponent + 1) <= x.magnitude() {
        exponent += 1;
    }
    digits as isize - 1 - exponent
}

/// `x` rounded to `digits` significant digits.
pub fn rounded(x: &Rational, digits: usize) -> Rational {
    if x.is_zero() {
        return Rational::ZERO;
    }
    let scale = power_of_ten(places_for(x, digits));
    Rational::from((x * &scale).round()) / scale
}

/// `x` as a decimal of at most `count` significant digits.
pub fn digits(x: &Rational, count: usize) -> String {
    terminating(&rounded(x, count)).unwrap_or_default()
}

/// The decimal expansion of `x`, if it ends.
pub fn terminating(x: &Rational) -> Option<String> {
    if x.is_zero() {
        return Some("0".to_owned());
    }
    let twos = x.denominator().trailing_zeros().unwrap_or(0);
    let mut rest = x.denominator() >> twos;
    let fives = rest.remove(&UBig::from(5u8)).unwrap_or(0);
    let places = twos.max(fives) as isize;
    if !rest.is_one() {
        return None;
    }
    let all = (x * power_of_ten(places)).numerator().unsigned_abs().to_string();
    Some(place_point(x.is_negative(), all.trim_end_matches('0'), all.len() as isize - 1 - places, -7..21))
}

/// A whole number in superscript digits.
pub fn superscript(n: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    n.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// A whole number in subscript digits.
pub fn subscript(n: usize) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    n.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// "", "x", "x²": a variable to a power.
pub fn power(variable: &str, n: usize) -> String {
    match n {
        0 => String::new(),
        1 => variable.to_owned(),
        _ => format!("{variable}{}", superscript(n)),
    }
}

/// Joins terms, each a coefficient and a monomial, as in "r³ + 2r² − 4".
pub fn sum_of_terms(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms.into_iter().filter(|(coefficient, _)| coefficient != "0") {
        let size = coefficient.trim_start_matches('-');
        text += match (text.is_empty(), coefficient.starts_with('-')) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        if size != "1" || monomial.is_empty() {
            text += size;
            if !monomial.is_empty() && size.contains(['.', 'e', '/']) {
                text.push('·');
            }
        }
        text += &monomial;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn radii_are_truncated_but_round_numbers_stay_round() {
        let cases = [
            (0.685_016_9, "0.685016"),
            (0.732_050_8, "0.732050"),
            (1.0 - 1e-15, "1"),
            (0.5 - 1e-15, "0.5"),
            (0.999_999_9, "0.999999"),
            (200.0, "200"),
            (0.010_380_89, "0.010380"),
            (0.000_195_827_9, "0.000195827"),
            (1.234_567_8e-9, "1.23456e-9"),
            (1e300, "1e300"),
            (f64::INFINITY, "∞"),
        ];
        for (r, text) in cases {
            assert_eq!(radius(r), text);
        }
    }

    #[test]
    fn small_entries_keep_their_sign() {
        assert_eq!([entry(-3e-9, 4), entry(0.25, 4), entry(0.250_01, 4)], ["-3e-9", "0.25", "0.2500"]);
    }

    #[test]
    fn rationals_print_as_decimals() {
        let third = Rational::ONE / Rational::from(3);
        assert_eq!(terminating(&third), None);
        assert_eq!(digits(&(third * Rational::from(-2)), 4), "-0.6667");
        assert_eq!(terminating(&Rational::from(1200)).as_deref(), Some("1200"));
    }
}
