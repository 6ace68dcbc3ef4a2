//! Solves the Euler equations of gas dynamics with SSP33, SSP104 and a method of order 5 in the same memory.
//!
//!     cargo run --release --example gas

mod runs;
mod scheme;

use runs::{Integrator, METHODS};

fn main() -> downwind::Result<()> {
    println!("A smooth flow\nmethod     cells  evaluations      error  order");
    for id in METHODS {
        let mut integrator = Integrator::new(id)?;
        let mut coarser: Option<f64> = None;
        for cells in [40, 80, 160, 320, 640] {
            let (evaluations, error) = integrator.smooth_flow(cells);
            let order = coarser.map(|coarser| format!("{:.2}", (coarser / error).log2())).unwrap_or_default();
            println!("{id:9}{cells:7}{evaluations:13}{error:11.2e}{order:>7}");
            coarser = Some(error);
        }
    }
    println!("\nA shock tube near vacuum, at the guaranteed step");
    println!("method    work arrays  least density  least pressure  top speed over its bound");
    for id in METHODS {
        let mut integrator = Integrator::new(id)?;
        let found = integrator.shock_tube(1.0);
        println!(
            "{id:9}{:12}{:15.2e}{:16.2e}{:26.2}",
            integrator.work_arrays(),
            found.density,
            found.pressure,
            found.speed
        );
    }
    Ok(())
}
