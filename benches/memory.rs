//! The sweep's memory. It is apart from `speed`, since counting allocations would slow the LP down.

mod common;

use downwind::Algorithm;

#[global_allocator]
static ALLOCATOR: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn main() {
    let peak = |stages: usize| {
        let tableau = common::dense(stages);
        let solve = common::solver();
        let before = ALLOCATOR.current_usage();
        ALLOCATOR.reset_peak_usage();
        solve(&tableau, Algorithm::Sweep);
        (ALLOCATOR.peak_usage() - before) as f64
    };
    let small = peak(20);
    let large = peak(200);
    println!("sweep memory, 200 stages against 20: {:.0}× ({large} and {small} bytes)", large / small);
}
