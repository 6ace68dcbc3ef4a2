//! The Euler equations of gas dynamics by fifth-order finite volumes: WENO-Z, the positivity limiter of Zhang and Shu,
//! and the Lax–Friedrichs flux. A state has the density, the momentum and the energy of each cell in turn.

const GAMMA: f64 = 1.4;
/// The limiter leaves at least this density and pressure at the points that it watches.
const FLOOR: f64 = 1e-13;
/// The weight of the ends in the Gauss–Lobatto rule with four points. Up to this CFL number, Euler's method keeps the
/// density and the pressure positive.
pub const EULER_CFL: f64 = 1.0 / 12.0;

pub type Cell = [f64; 3];

pub struct Scheme {
    pub spacing: f64,
    /// A bound on |velocity| + speed of sound.
    pub top_speed: f64,
    /// Otherwise the gas flows out freely.
    pub is_periodic: bool,
}

pub fn cell(density: f64, velocity: f64, pressure: f64) -> Cell {
    [density, density * velocity, pressure / (GAMMA - 1.0) + density * velocity * velocity / 2.0]
}

pub fn pressure([density, momentum, energy]: Cell) -> f64 {
    (GAMMA - 1.0) * (energy - momentum * momentum / (2.0 * density))
}

fn flux(state @ [density, momentum, energy]: Cell) -> Cell {
    let velocity = momentum / density;
    [momentum, momentum * velocity + pressure(state), (energy + pressure(state)) * velocity]
}

/// The value at the face between the third and the fourth of five averages.
fn weno([a, b, c, d, e]: [f64; 5]) -> f64 {
    let candidates = [2.0 * a - 7.0 * b + 11.0 * c, -b + 5.0 * c + 2.0 * d, 2.0 * c + 5.0 * d - e];
    let roughness = [
        13.0 / 3.0 * (a - 2.0 * b + c).powi(2) + (a - 4.0 * b + 3.0 * c).powi(2),
        13.0 / 3.0 * (b - 2.0 * c + d).powi(2) + (b - d).powi(2),
        13.0 / 3.0 * (c - 2.0 * d + e).powi(2) + (3.0 * c - 4.0 * d + e).powi(2),
    ];
    let contrast = roughness[0] - roughness[2];
    let weights = [0, 1, 2].map(|k| [0.1, 0.6, 0.3][k] * (1.0 + (contrast / (roughness[k] + 1e-40)).powi(2)));
    (0..3).map(|k| weights[k] * candidates[k]).sum::<f64>() / (6.0 * weights.iter().sum::<f64>())
}

/// The values at a cell's two faces, drawn towards its `average` until they, and what they leave of it, are a gas.
fn limited(average: Cell, mut faces: [Cell; 2]) -> [Cell; 2] {
    let density = |state: Cell| state[0];
    for quantity in [density, pressure] {
        let rest = [0, 1, 2].map(|k| (average[k] - EULER_CFL * (faces[0][k] + faces[1][k])) / (1.0 - 2.0 * EULER_CFL));
        let least = quantity(rest).min(quantity(faces[0])).min(quantity(faces[1]));
        if least < FLOOR {
            let share = ((quantity(average) - FLOOR) / (quantity(average) - least)).max(0.0);
            faces = faces.map(|face| [0, 1, 2].map(|k| average[k] + share * (face[k] - average[k])));
        }
    }
    faces
}

impl Scheme {
    fn numerical_flux(&self, left: Cell, right: Cell) -> Cell {
        let fluxes = [flux(left), flux(right)];
        [0, 1, 2].map(|k| (fluxes[0][k] + fluxes[1][k] - self.top_speed * (right[k] - left[k])) / 2.0)
    }

    /// The left and the right face of cell `j`, which may lie outside the grid.
    fn faces(&self, cells: &[Cell], j: isize) -> [Cell; 2] {
        let count = cells.len() as isize;
        let at = |j: isize| cells[if self.is_periodic { j.rem_euclid(count) } else { j.clamp(0, count - 1) } as usize];
        let near = [-2, -1, 0, 1, 2].map(|offset| at(j + offset));
        let face = |order: [usize; 5]| [0, 1, 2].map(|k| weno(order.map(|n| near[n][k])));
        limited(at(j), [face([4, 3, 2, 1, 0]), face([0, 1, 2, 3, 4])])
    }

    fn rate(&self, u: &[f64], rate: &mut [f64], flux_between: impl Fn(Cell, Cell) -> Cell) {
        let cells = u.as_chunks().0;
        let mut here = self.faces(cells, 0);
        let mut inflow = flux_between(self.faces(cells, -1)[1], here[0]);
        for (j, rate) in (0..).zip(rate.as_chunks_mut::<3>().0) {
            let next = self.faces(cells, j + 1);
            let outflow = flux_between(here[1], next[0]);
            *rate = [0, 1, 2].map(|k| (inflow[k] - outflow[k]) / self.spacing);
            here = next;
            inflow = outflow;
        }
    }

    pub fn f(&self, u: &[f64], rate: &mut [f64]) {
        self.rate(u, rate, |left, right| self.numerical_flux(left, right));
    }

    /// All that the downwind operator takes: the two arguments of the flux are swapped.
    pub fn f_tilde(&self, u: &[f64], rate: &mut [f64]) {
        self.rate(u, rate, |left, right| self.numerical_flux(right, left));
    }
}
