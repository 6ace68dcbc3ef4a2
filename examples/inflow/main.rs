//! Keeps the order at an inflow boundary, and lets the step find the stability limit.
//!
//!     cargo run --release --example inflow

mod advection;
mod runs;

use advection::{Advection, Inflow};

fn main() -> downwind::Result<()> {
    println!("At 0.9 of the stable step: the error on 80 cells, and its order");
    println!("method      g at the stage's time   g and g' carried");
    for id in ["SSP33", "SSP104", "DW245-w2"] {
        print!("{id:12}");
        for inflow in [Inflow::AtStageTime, Inflow::Carried] {
            let error = |cells| runs::with_fixed_step(id, &Advection { cells, inflow }, 0.9, 1.0).map(|run| run.error);
            print!("{:8.1e} ({:.1})          ", error(80)?, (error(40)? / error(80)?).log2());
        }
        println!();
    }
    println!("\nWith error control at 1e-5, on 80 cells up to t = 10");
    println!("method          error  rejected  evaluations  over those at the stable step");
    let problem = Advection { cells: 80, inflow: Inflow::Carried };
    for id in ["SSP33", "SSP104", "RDPK3SpFSAL49"] {
        let run = runs::with_error_control(id, &problem, 1e-5, 10.0)?;
        let ratio = run.evaluations as f64 / runs::with_fixed_step(id, &problem, 1.0, 10.0)?.evaluations as f64;
        println!("{id:13}{:8.1e}{:10}{:13}{ratio:8.3}", run.error, run.rejected, run.evaluations);
    }
    Ok(())
}
