//! Families of methods, generated for any number of stages.

use super::{About, Draft, Method};
use crate::base::text::{listed, quoted};
use crate::base::{Error, Result, limits};
use crate::number::{Rational, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Ssp1,
    Ssp2,
    Ssp3,
    Rkc1,
    Rkc2,
}

fn ratio(top: usize, bottom: usize) -> Rational {
    Rational::from(top) / Rational::from(bottom)
}

impl Family {
    pub const ALL: [Self; 5] = [Self::Ssp1, Self::Ssp2, Self::Ssp3, Self::Rkc1, Self::Rkc2];

    /// The prefix of its ids, its order, what its members are called, and its source.
    fn facts(self) -> (&'static str, usize, &'static str, &'static str) {
        match self {
            Self::Ssp1 => ("ssp1", 1, "Optimal first-order SSP", "repeated forward Euler"),
            Self::Ssp2 => ("ssp2", 2, "Optimal second-order SSP", "Kraaijevanger 1991"),
            Self::Ssp3 => ("ssp3", 3, "Optimal third-order SSP", "Ketcheson 2008"),
            Self::Rkc1 => ("rkc1", 1, "First-order Runge–Kutta–Chebyshev", "van der Houwen and Sommeijer 1980"),
            Self::Rkc2 => ("rkc2", 2, "Second-order Runge–Kutta–Chebyshev", "van der Houwen and Sommeijer 1980"),
        }
    }

    pub fn prefix(self) -> &'static str {
        self.facts().0
    }

    pub fn title(self) -> &'static str {
        self.facts().2
    }

    pub fn id(self, stages: usize) -> String {
        format!("{}:{stages}", self.prefix())
    }

    /// A size that stands for the family in lists.
    pub fn example_stages(self) -> usize {
        if self == Self::Ssp3 { 9 } else { 5 }
    }

    pub fn admits(self, stages: usize) -> bool {
        (self.facts().1..=limits::STAGES).contains(&stages) && (self != Self::Ssp3 || stages.isqrt().pow(2) == stages)
    }

    /// Reads an id such as `ssp3:9`. `None` if it does not start with a family's prefix and a colon.
    pub fn parse(id: &str) -> Option<Result<(Self, usize)>> {
        let (prefix, size) = id.split_once(':')?;
        let family = Self::ALL.into_iter().find(|family| family.prefix().eq_ignore_ascii_case(prefix))?;
        Some(match size.trim().parse() {
            Ok(stages) if family.admits(stages) => Ok((family, stages)),
            Ok(stages) if stages > limits::STAGES => Err(Error::too_many_stages()),
            _ => {
                let sizes = listed((1..).filter(|&stages| family.admits(stages)).take(3).map(|s| family.id(s)));
                Err(Error::Input(format!("there is no {}: the family starts with {sizes}", quoted(id))))
            }
        })
    }

    /// The member with `stages` stages, which the family must admit.
    pub fn member(self, stages: usize) -> Result<Method> {
        let rows = match self {
            Self::Ssp1 => euler_steps(stages, stages, |_| None),
            Self::Ssp2 => euler_steps(stages, stages - 1, |i| (i == stages).then(|| (0, ratio(1, stages)))),
            Self::Ssp3 => {
                let n = stages.isqrt();
                let restart = ((n - 1) * (n - 2) / 2, ratio(n, 2 * n - 1));
                euler_steps(stages, stages - n, |i| (i == n * (n + 1) / 2).then(|| restart.clone()))
            }
            Self::Rkc1 => chebyshev(stages, &ratio(1, stages * stages), |_| Rational::ONE),
            Self::Rkc2 => chebyshev(stages, &ratio(3, stages * stages - 1), |j| match j {
                // b₀ and b₁ are free, and leave the stability function alone. b₁ = 1 makes the second stage T₁.
                0 | 1 => Rational::ONE,
                _ => ratio(j * j - 1, 3 * j * j),
            }),
        };
        let mut rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(Rational::to_string).collect()).collect();
        let b = rows.pop().unwrap_or_default();
        let (_, order, title, source) = self.facts();
        let description = match self {
            Self::Rkc1 | Self::Rkc2 => "Undamped; its real stability interval grows with the square of the stages.",
            _ => "No explicit method of this order and size has a larger SSP coefficient.",
        };
        let about = About {
            name: Some(format!("{title}, {}", crate::base::text::count(stages, "stage", "stages"))),
            source: Some(source.to_owned()),
            description: Some(description.to_owned()),
            order: Some(order),
            ..About::default()
        };
        Method::assemble(Draft { about, ..Draft::butcher(rows, b) })
    }
}

/// Rows of K for a chain of Euler steps of h/`radius`. `mix` may blend a row with an earlier one, by a weight.
fn euler_steps(stages: usize, radius: usize, mix: impl Fn(usize) -> Option<(usize, Rational)>) -> Vec<Vec<Rational>> {
    let mut rows: Vec<Vec<Rational>> = vec![Vec::new()];
    for i in 1..=stages {
        let mut row = rows[i - 1].clone();
        row.push(ratio(1, radius));
        if let Some((earlier, weight)) = mix(i) {
            for entry in &mut row {
                *entry *= Rational::ONE - &weight;
            }
            Rational::add_multiple(&mut row, &weight, &rows[earlier]);
        }
        rows.push(row);
    }
    rows
}

/// Rows of K for the stages Yⱼ = (1 − bⱼ + bⱼTⱼ(1 + w₁z))uₙ, by the three-term recurrence of the Chebyshev Tⱼ.
fn chebyshev(stages: usize, w1: &Rational, b: impl Fn(usize) -> Rational) -> Vec<Vec<Rational>> {
    let mut rows = vec![Vec::new(), vec![b(1) * w1]];
    for j in 2..=stages {
        let mu = Rational::from(2) * b(j) / b(j - 1);
        let nu = -b(j) / b(j - 2);
        let mut row = vec![Rational::ZERO; j];
        Rational::add_multiple(&mut row, &mu, &rows[j - 1]);
        Rational::add_multiple(&mut row, &nu, &rows[j - 2]);
        row[j - 1] += &mu * w1;
        row[0] -= (Rational::ONE - b(j - 1)) * mu * w1;
        rows.push(row);
    }
    rows
}
