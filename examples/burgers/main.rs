//! Solves Burgers' equation past the shock, and finds the CFL number up to which the total variation never grows.
//!
//!     cargo run --release --example burgers -- SSP95

mod problem;

use downwind::{Control, Perturbation, Result, StepRatio, Tableau, Tradeoff};

/// The last multiple of 0.01 up to which every one keeps the total variation.
fn observed_cfl(tableau: &Tableau, perturbation: &Perturbation) -> Result<f64> {
    let mut hundredths = 0.0;
    while hundredths < 1e4 && problem::keeps_total_variation(tableau, perturbation, (hundredths + 1.0) / 100.0)? {
        hundredths += 1.0;
    }
    Ok(hundredths / 100.0)
}

fn main() -> Result<()> {
    let tableau = downwind::open(&std::env::args().nth(1).unwrap_or("SSP95".to_owned()))?.tableau();
    let xi = StepRatio::default();
    let control = Control::new();
    let report = |name: &str, radius: f64, perturbation: &Perturbation| {
        let guaranteed = (radius * problem::EULER_CFL * 1e3).floor() / 1e3;
        observed_cfl(&tableau, perturbation).map(|observed| println!("{name:16} {guaranteed:10.3} {observed:9.2}"))
    };
    let tradeoff = Tradeoff::of(&tableau, &xi, &control)?;
    println!("CFL number       guaranteed  observed");
    report("unperturbed", downwind::ssp_coefficient(&tableau, &control)?, &Perturbation::none(&tableau))?;
    for stair in tradeoff.stairs() {
        let optimum = stair.optimum(&tableau, &xi, &control)?;
        report(&format!("{} evaluations", stair.cost.evaluations()), stair.radius, &optimum.perturbation)?;
    }
    Ok(())
}
