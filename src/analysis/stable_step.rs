//! The largest CFL number up to which no mode grows.
//!
//! Growth is sampled along the CFL number and along the wave number, and each peak between samples that could reach 1
//! is climbed.

use std::f64::consts::PI;

use super::amplification::Amplification;
use super::operator::{Complex64, Mode, Operator, modulus, sector, sector_edge};
use super::peaks::{Sample, peak, refined};
use crate::base::{Control, Result, limits};
use crate::method::Class;
use crate::number::largest;

/// The mode that grows first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binding {
    /// For a symbol.
    pub theta: Option<f64>,
    /// In the upper half plane. A pair of matrices has none.
    pub eigenvalue: Option<Complex64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    /// It may be infinite, and then no mode binds.
    pub nu: f64,
    pub binding: Option<Binding>,
}

pub struct StableStep<'a> {
    pub method: Amplification<'a>,
    pub operator: &'a Operator,
    /// A spectral radius up to 1 + `slack` is no growth.
    pub slack: f64,
    pub control: &'a Control,
}

impl StableStep<'_> {
    fn level(&self) -> f64 {
        1.0 + self.slack
    }

    fn growth(&self, modes: &[Mode], nu: f64) -> f64 {
        largest(modes.iter().map(|mode| self.method.growth(mode, nu)))
    }

    /// Of every eigenvalue of the step, from the largest down.
    fn moduli(&self, modes: &[Mode], nu: f64) -> Vec<f64> {
        let mut moduli: Vec<f64> = modes.iter().flat_map(|mode| self.method.moduli(mode, nu)).collect();
        moduli.sort_by(|a, b| b.total_cmp(a));
        moduli
    }

    /// The CFL number just under the first one, up to `end`, at which `modes` of about this `size` grow.
    fn first_growth(&self, modes: &[Mode], size: f64, end: f64) -> Result<Option<f64>> {
        const FIRST: f64 = 0.02;
        let least_rise = if self.method.class == Class::Explicit { 0.01 } else { 0.08 };
        let growth = |nu: f64| self.growth(modes, nu);
        let end = end.min(limits::STABLE_REACH / size);
        let mut samples = [(0.0, 1.0); 3];
        let mut z: f64 = FIRST;
        while samples[2].0 < end {
            self.control.check()?;
            let nu = (z / size).min(end);
            samples = [samples[1], samples[2], (nu, growth(nu))];
            let between = peak(samples, self.level(), growth).map(|top| (samples[0].0, top.0));
            let at_last = (samples[2].1 > self.level()).then_some((samples[1].0, nu));
            if let Some((mut stable, mut growing)) = between.or(at_last) {
                while growing - stable > limits::STABLE_WIDTH * growing && growing * size > 1e-14 {
                    let middle = (stable + growing) / 2.0;
                    if growth(middle) > self.level() {
                        growing = middle;
                    } else {
                        stable = middle;
                    }
                }
                return Ok(Some(stable * (1.0 - limits::STABLE_WIDTH)));
            }
            z += (0.3 * z).min(0.25).max(least_rise * z);
        }
        Ok(None)
    }

    fn modes_at(&self, theta: f64) -> Vec<Mode> {
        self.operator.modes_at(theta, self.method.has_downwind())
    }

    /// Wave numbers from 0 to π, with more of them near 0, where weak growth hides.
    fn grid(&self) -> Vec<(f64, Vec<Mode>)> {
        let count = 40 + 2 * self.method.stages();
        let small = (1..=8).rev().map(|k| 0.6f64.powi(k));
        let places = [0.0].into_iter().chain(small).chain((1..=count).map(|k| k as f64));
        places.map(|place| PI * place / count as f64).map(|theta| (theta, self.modes_at(theta))).collect()
    }

    /// The wave numbers at which growth at `nu` has a peak over 1, the highest first.
    fn peaks(&self, grid: &[(f64, Vec<Mode>)], nu: f64) -> Result<Vec<Sample>> {
        self.control.check()?;
        let first = grid.iter().map(|(theta, modes)| (*theta, self.moduli(modes, nu))).collect();
        let samples = refined(first, self.level(), |theta| self.moduli(&self.modes_at(theta), nu));
        let mut peaks = Vec::new();
        for (k, &middle) in samples.iter().enumerate() {
            let three = [samples[k.saturating_sub(1)], middle, samples[(k + 1).min(samples.len() - 1)]];
            peaks.extend(peak(three, self.level(), |theta| self.growth(&self.modes_at(theta), nu)));
            if middle.1.is_infinite() {
                peaks.push(middle);
            }
        }
        peaks.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(peaks)
    }

    fn worst(&self, modes: Vec<Mode>, nu: f64) -> Option<Mode> {
        modes.into_iter().max_by(|a, b| self.method.growth(a, nu).total_cmp(&self.method.growth(b, nu)))
    }

    /// Lowers `limit` to where the modes at `theta` first grow. Returns whether they do so under it.
    fn lower(&self, limit: &mut Limit, theta: f64) -> Result<bool> {
        let modes = self.modes_at(theta);
        let Some(nu) = self.first_growth(&modes, self.operator.size(), limit.nu)? else { return Ok(false) };
        let eigenvalue = match self.worst(modes, nu * (1.0 + 1e-6)) {
            Some(Mode::Eigenvalue(value)) => Some(Complex64::new(value.re, value.im.abs())),
            _ => None,
        };
        *limit = Limit { nu, binding: Some(Binding { theta: Some(theta), eigenvalue }) };
        Ok(true)
    }

    fn of_symbol(&self, end: f64) -> Result<Limit> {
        const SHARES: [f64; 6] = [1.0, 0.9, 0.75, 0.5, 0.25, 0.05];
        let grid = self.grid();
        let mut limit = Limit { nu: end, binding: None };
        // Where these find no limit, every mode must be followed to the end.
        for (k, (theta, _)) in grid.iter().rev().enumerate() {
            if k % 16 == 0 || limit.nu.is_infinite() {
                self.lower(&mut limit, *theta)?;
            }
        }
        // Smaller steps need not be stable for a larger one's being so.
        let mut clean = 0;
        while clean < SHARES.len() && limit.nu.is_normal() {
            let nu = SHARES[clean] * limit.nu;
            clean += 1;
            if let Some(&(theta, _)) = self.peaks(&grid, nu)?.first() {
                limit.nu = nu;
                self.lower(&mut limit, theta)?;
                clean = 0;
            }
        }
        Ok(limit)
    }

    /// A wave number and a CFL number under `end` at which some mode grows, if there is a small island of such.
    ///
    /// The fast modes of DG swing quickly with ν, and may grow for a hundredth of the step only.
    fn island(&self, end: f64) -> Result<Option<(f64, f64)>> {
        const SPACING: f64 = 0.3;
        let count = (end * self.operator.size() / SPACING).ceil().clamp(4.0, 200.0) as usize;
        for (theta, modes) in self.grid().into_iter().rev().step_by(2) {
            self.control.check()?;
            let moduli = |nu: f64| self.moduli(&modes, nu);
            let first = (1..=count).map(|k| end * k as f64 / count as f64).map(|nu| (nu, moduli(nu))).collect();
            let samples = refined(first, self.level(), moduli);
            if let Some(&(nu, _)) = samples.iter().find(|&&(nu, growth)| nu < end && growth > self.level()) {
                return Ok(Some((theta, nu)));
            }
        }
        Ok(None)
    }

    /// In a long list, only an eigenvalue that comes near the edge of the region is followed.
    fn of_list(&self, values: &[Complex64], end: f64) -> Result<Limit> {
        const SECTORS: usize = 4096;
        const CLEAR: f64 = 0.995;
        let mut limit = Limit { nu: end, binding: None };
        let follow = |limit: &mut Limit, value: Complex64| -> Result<()> {
            let size = modulus(value);
            if size > 0.0
                && let Some(nu) = self.first_growth(&[Mode::Eigenvalue(value)], size, limit.nu)?
            {
                *limit = Limit { nu, binding: Some(Binding { theta: None, eigenvalue: Some(value) }) };
            }
            Ok(())
        };
        let is_long = values.len() > 2 * SECTORS;
        let mut reach = Vec::new();
        if is_long {
            for value in self.operator.spectrum(SECTORS / 8) {
                follow(&mut limit, value)?;
            }
            let furthest = 2.0 * limit.nu * self.operator.size();
            for edge in (0..=SECTORS).map(|n| [Mode::Eigenvalue(sector_edge(n, SECTORS))]) {
                reach.push(self.first_growth(&edge, 1.0, furthest)?.unwrap_or(furthest));
            }
        }
        // Taken in strides, a sorted list does not lower the limit at every one of its entries.
        const STRIDE: usize = 61;
        for &value in (0..STRIDE).flat_map(|first| values.iter().skip(first).step_by(STRIDE)) {
            let is_clear = is_long && {
                let n = sector(value, SECTORS);
                let edges = reach[n].min(reach[n + 1]);
                edges.is_infinite() || limit.nu * modulus(value) < CLEAR * edges
            };
            if !is_clear {
                follow(&mut limit, value)?;
            }
        }
        Ok(limit)
    }

    /// The limit, or `end` if that is lower.
    pub fn up_to(&self, end: f64) -> Result<Limit> {
        let mut limit = self.ignoring_islands(end)?;
        while self.operator.has_matrix_symbol()
            && limit.nu.is_normal()
            && let Some((theta, nu)) = self.island(limit.nu)?
        {
            limit = Limit { nu, binding: Some(Binding { theta: Some(theta), eigenvalue: None }) };
            self.lower(&mut limit, theta)?;
            let under = self.ignoring_islands(limit.nu)?;
            limit = Limit { nu: under.nu, binding: under.binding.or(limit.binding) };
        }
        Ok(limit)
    }

    /// The same without the costly search for small islands of growth.
    pub fn ignoring_islands(&self, end: f64) -> Result<Limit> {
        match self.operator.listed() {
            Some(values) => self.of_list(values, end),
            None => self.of_symbol(end),
        }
    }

    /// Some modes that grow at `nu`: the worst of each hump of a symbol, or the worst few of a list.
    pub fn growing_modes(&self, nu: f64) -> Result<Vec<Mode>> {
        if self.operator.listed().is_none() {
            let peaks = self.peaks(&self.grid(), nu)?;
            return Ok(peaks.into_iter().filter_map(|(theta, _)| self.worst(self.modes_at(theta), nu)).collect());
        }
        let mut values = self.operator.spectrum(512);
        values.sort_by(|a, b| a.im.atan2(a.re).total_cmp(&b.im.atan2(b.re)));
        let modes: Vec<Mode> = values.into_iter().map(Mode::Eigenvalue).collect();
        let worst = modes.chunks(modes.len().div_ceil(16).max(1)).filter_map(|some| self.worst(some.to_vec(), nu));
        Ok(worst.filter(|mode| self.method.growth(mode, nu) > self.level()).collect())
    }
}
