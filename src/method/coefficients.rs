//! The forms in which the coefficients of a method can be given.

use super::Side;
use super::recurrence::{Operand, Recurrence, U, Variable};
use crate::base::Place;
use crate::number::Scalar;

/// A way to step with two or three arrays. Below, k = h·f at the present stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// Williamson's: Δ ← AᵢΔ + k, u ← u + BᵢΔ.
    TwoN,
    /// Van der Houwen's: the next stage is u + Aᵢk, and u ← u + Bᵢk. A has s − 1 entries.
    TwoR,
    /// Ketcheson's: S₂ ← S₂ + δᵢS₁, S₁ ← γ₁ᵢS₁ + γ₂ᵢS₂ + γ₃ᵢuₙ + βᵢk, from S₁ = uₙ and S₂ = 0.
    ThreeS,
}

impl Storage {
    pub const ALL: [Self; 3] = [Self::TwoN, Self::TwoR, Self::ThreeS];

    /// Its key in a method file.
    pub fn key(self) -> &'static str {
        match self {
            Self::TwoN => "low_storage",
            Self::TwoR => "low_storage_2r",
            Self::ThreeS => "low_storage_3s",
        }
    }

    /// The names of its vectors. The last has an entry for each stage.
    pub fn names(self) -> &'static [&'static str] {
        if self == Self::ThreeS { &["gamma1", "gamma2", "gamma3", "delta", "beta"] } else { &["A", "B"] }
    }

    pub fn length(self, vector: usize, stages: usize) -> usize {
        stages - usize::from(self == Self::TwoR && vector == 0)
    }

    /// Whether each of its vectors has its full length for so many stages.
    fn fits<T>(self, vectors: &[Vec<T>], stages: usize) -> bool {
        let is_whole = |(n, vector): (usize, &Vec<T>)| vector.len() == self.length(n, stages);
        stages > 0 && vectors.len() == self.names().len() && vectors.iter().enumerate().all(is_whole)
    }

    pub fn place(self, vector: usize, i: usize) -> Place {
        match (self, vector) {
            (Self::ThreeS, 0..3) => Place::LowStorageGamma(vector, i),
            (Self::ThreeS, 3) => Place::LowStorageDelta(i),
            (Self::ThreeS, _) => Place::LowStorageBeta(i),
            (_, 0) => Place::LowStorageA(i),
            _ => Place::LowStorageB(i),
        }
    }

    /// The step with these vectors, each of its full length.
    pub fn recurrence<T: Scalar>(self, vectors: &[Vec<T>]) -> Recurrence<T> {
        use Operand::Value;
        const SECOND: Variable = 1;
        const START: Variable = 2;
        let mut step = Recurrence { variables: 3, ..Recurrence::new() };
        let copy_of = |variable: Variable| [(T::one(), Value(variable))];
        match self {
            Self::TwoN => {}
            Self::TwoR => step.assign(SECOND, copy_of(U)),
            Self::ThreeS => step.assign(START, copy_of(U)),
        }
        for i in 0..vectors.last().map_or(0, Vec::len) {
            let of = |vector: usize| vectors[vector][i].clone();
            match self {
                Self::TwoN => {
                    let k = step.evaluate(Side::Up, U);
                    step.assign(SECOND, [(of(0), Value(SECOND)), (T::one(), k)]);
                    step.assign(U, [(T::one(), Value(U)), (of(1), Value(SECOND))]);
                }
                Self::TwoR => {
                    let k = step.evaluate(Side::Up, SECOND);
                    if i < vectors[0].len() {
                        step.assign(SECOND, [(T::one(), Value(U)), (of(0), k)]);
                    }
                    step.assign(U, [(T::one(), Value(U)), (of(1), k)]);
                }
                Self::ThreeS => {
                    let k = step.evaluate(Side::Up, U);
                    step.assign(SECOND, [(T::one(), Value(SECOND)), (of(3), Value(U))]);
                    step.assign(U, [(of(0), Value(U)), (of(1), Value(SECOND)), (of(2), Value(START)), (of(4), k)]);
                }
            }
        }
        step
    }
}

/// Coefficients in some form, as texts or as numbers. A row of a matrix may be short.
#[derive(Clone, Debug, PartialEq)]
pub enum Coefficients<T = String> {
    Butcher {
        a: Vec<Vec<T>>,
        b: Vec<T>,
    },
    /// Yᵢ = (1 − Σⱼαᵢⱼ)uₙ + Σⱼ(αᵢⱼYⱼ + hβᵢⱼFⱼ).
    ShuOsher {
        alpha: Vec<Vec<T>>,
        beta: Vec<Vec<T>>,
    },
    LowStorage {
        storage: Storage,
        vectors: Vec<Vec<T>>,
    },
    /// Equations, as they were typed. Their weights are no entries, so there are no rows, and no stages until they are read.
    Step(String),
}

impl<T> Coefficients<T> {
    pub fn stages(&self) -> usize {
        match self {
            Self::Butcher { a, .. } => a.len(),
            Self::ShuOsher { alpha, .. } => alpha.len().saturating_sub(1),
            Self::LowStorage { vectors, .. } => vectors.last().map_or(0, Vec::len),
            Self::Step(_) => 0,
        }
    }

    /// All its rows and vectors, one after another.
    pub fn rows(&self) -> Vec<&Vec<T>> {
        match self {
            Self::Butcher { a, b } => a.iter().chain([b]).collect(),
            Self::ShuOsher { alpha, beta } => alpha.iter().chain(beta).collect(),
            Self::LowStorage { vectors, .. } => vectors.iter().collect(),
            Self::Step(_) => Vec::new(),
        }
    }

    /// One of those.
    pub fn row_mut(&mut self, row: usize) -> Option<&mut Vec<T>> {
        match self {
            Self::Butcher { a, b } => a.iter_mut().chain([b]).nth(row),
            Self::ShuOsher { alpha, beta } => alpha.iter_mut().chain(beta).nth(row),
            Self::LowStorage { vectors, .. } => vectors.get_mut(row),
            Self::Step(_) => None,
        }
    }

    /// The place of entry `j` in one of those.
    pub fn place(&self, row: usize, j: usize) -> Place {
        match self {
            Self::Butcher { a, .. } => Place::in_k(row, j, a.len()),
            Self::ShuOsher { alpha, .. } if row < alpha.len() => Place::Alpha(row, j),
            Self::ShuOsher { alpha, .. } => Place::Beta(row - alpha.len(), j),
            Self::LowStorage { storage, .. } => storage.place(row, j),
            Self::Step(_) => Place::A(row, j),
        }
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Coefficients<U> {
        let row = |row: &Vec<T>| row.iter().map(&convert).collect::<Vec<U>>();
        let rows = |rows: &[Vec<T>]| rows.iter().map(row).collect();
        match self {
            Self::Step(text) => Coefficients::Step(text.clone()),
            Self::Butcher { a, b } => Coefficients::Butcher { a: rows(a), b: row(b) },
            Self::ShuOsher { alpha, beta } => Coefficients::ShuOsher { alpha: rows(alpha), beta: rows(beta) },
            Self::LowStorage { storage, vectors } => {
                Coefficients::LowStorage { storage: *storage, vectors: rows(vectors) }
            }
        }
    }
}

impl Coefficients {
    /// Adds a last stage that evaluates the result and changes nothing. Returns whether the form is whole enough for it.
    pub(super) fn add_stage_at_result(&mut self) -> bool {
        let stages = self.stages();
        let zero = || "0".to_owned();
        match self {
            Self::Butcher { a, b } if b.len() == stages => {
                a.push(b.clone());
                b.push(zero());
            }
            Self::ShuOsher { alpha, beta } if beta.len() == stages + 1 => {
                alpha.push([vec![zero(); stages], vec!["1".to_owned()]].concat());
                beta.push(Vec::new());
            }
            Self::LowStorage { storage, vectors } if storage.fits(vectors, stages) => {
                // In the 2R form, the next stage is the result if it takes the same weight.
                let first = match storage {
                    Storage::TwoN => zero(),
                    Storage::TwoR => vectors[1][stages - 1].clone(),
                    Storage::ThreeS => "1".to_owned(),
                };
                vectors[0].push(first);
                for vector in &mut vectors[1..] {
                    vector.push(zero());
                }
            }
            _ => return false,
        }
        true
    }
}
