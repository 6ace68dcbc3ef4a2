//! Speed, as ratios within one run. Method files named after `--` are measured too.

mod common;
#[cfg(target_os = "linux")]
#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/program/pty.rs"]
mod pty;

use std::hint::black_box;
use std::io::Write;
use std::time::{Duration, Instant};

use downwind::{Algorithm, Class, Control, Explorer, OrderLock, Place};

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn once<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// The median time of a call, in seconds, over batches of about 5 ms.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let calls = (5e-3 / once(&mut work).min(once(&mut work)).max(1e-8)).ceil();
    let mut batch = || {
        for _ in 0..calls as usize {
            black_box(work());
        }
    };
    median((0..9).map(|_| once(&mut batch) / calls).collect())
}

fn sweep_against_lp() {
    let solve = common::solver();
    let mut searched = Vec::new();
    let mut at_bound = Vec::new();
    println!("R^opt to 1e-12\n{:14}{:>12}{:>12}{:>8}", "", "sweep µs", "LP µs", "ratio");
    for id in downwind::method_ids() {
        let tableau = downwind::open(id).expect("a built-in method").tableau();
        if tableau.class() == Class::Explicit {
            let [sweep, lp] =
                [Algorithm::Sweep, Algorithm::Lp].map(|algorithm| time(|| solve(black_box(&tableau), algorithm)));
            println!("{id:14}{:>12.3}{:>12.1}{:>8.0}", 1e6 * sweep, 1e6 * lp, lp / sweep);
            let largest =
                tableau.a().iter().flatten().chain(tableau.b()).fold(0.0, |most, entry| entry.abs().max(most));
            let is_at_bound = solve(&tableau, Algorithm::Sweep) * largest > 1.0 - 1e-6;
            if is_at_bound { &mut at_bound } else { &mut searched }.push((lp / sweep).ln());
        }
    }
    for (which, logs) in
        [("all", [&searched[..], &at_bound].concat()), ("under 1/max|a|", searched), ("at it", at_bound)]
    {
        let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
        println!("sweep against LP, geometric mean of {} methods, {which}: {mean:.0}×", logs.len());
    }
    let [small, large] = [20, 200].map(common::dense).map(|tableau| time(|| solve(&tableau, Algorithm::Sweep)));
    println!(
        "sweep time, 200 stages against 20: {:.0}× ({:.2} ms and {:.1} µs)\n",
        large / small,
        1e3 * large,
        1e6 * small
    );
}

const SCREENS: [(u16, u16); 2] = [(80, 24), (120, 36)];

/// The median seconds of a nudge, and of a redraw of a frame whose results are all in. They take turns, so that a
/// machine whose speed drifts treats them alike. Keys come with a pause, in which the worker starts on them.
fn key_and_redraw(method: &str, first_keys: &str, (width, height): (u16, u16), turns: usize) -> (f64, f64) {
    let mut explorers = [(); 2].map(|()| Explorer::open(method, width, height).expect("a method"));
    for explorer in &mut explorers {
        // Nudging to and fro well away from the original never meets a result that is already known.
        explorer.press(&format!("{first_keys}]]]"));
        explorer.settle();
    }
    let frame = |explorer: &mut Explorer, keys: &str| {
        std::thread::sleep(Duration::from_millis(2));
        once(|| {
            explorer.press(keys);
            explorer.frame()
        })
    };
    let [nudged, idle] = &mut explorers;
    let (keys, redraws) = (0..turns).map(|n| (frame(nudged, ["]", "["][n % 2]), frame(idle, ""))).unzip();
    (median(keys), median(redraws))
}

fn key_against_redraw(method: &str, label: &str) {
    let ratio = |screen @ (width, height)| {
        let (key, redraw) = key_and_redraw(method, "", screen, 150);
        format!("{width}×{height}: {:.2}× ({:.0} and {:.0} µs)", key / redraw, 1e6 * key, 1e6 * redraw)
    };
    println!("key against redraw, {label:12} {}", SCREENS.map(ratio).join("   "));
}

/// With the stability view open on DG of degree 3.
fn key_with_operator_against_redraw(method: &str) {
    let ratio = |screen @ (width, height)| {
        let (key, redraw) = key_and_redraw(method, "@dg3<Enter>T", screen, 60);
        format!("{width}×{height}: {:.2}×", key / redraw)
    };
    println!("key with an operator against redraw, {method:10} {}", SCREENS.map(ratio).join("   "));
}

/// The cost of a locked key differs from entry to entry, so each nonzero one below the diagonal of A is nudged.
fn locked_key_against_redraw(method: &str) {
    let a = downwind::open(method).expect("a method").tableau().a();
    let entries = || (1..a.len()).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| a[i][j] != 0.0);
    let ratios = |screen @ (width, height)| {
        let keys = |(i, j): (usize, usize)| format!("L{}{}", "j".repeat(i - 1), "l".repeat(j));
        let times: Vec<_> = entries().map(|entry| key_and_redraw(method, &keys(entry), screen, 30)).collect();
        let ratios: Vec<f64> = times.iter().map(|(key, redraw)| key / redraw).collect();
        let over = ratios.iter().filter(|&&ratio| ratio > 3.0).count();
        let slowest = times.iter().map(|(key, _)| *key).fold(0.0, f64::max);
        format!(
            "{width}×{height}: median {:.2}×, {over} of {} over 3×, at most {:.1} ms",
            median(ratios),
            times.len(),
            1e3 * slowest
        )
    };
    println!("locked key against redraw, {method:10} {}", SCREENS.map(ratios).join("   "));
}

fn locked_edit(id: &str) {
    let method = downwind::open(id).expect("a method");
    let order = downwind::Order::of(&method.tableau(), &Control::new()).expect("an order").order;
    let mut k = method.tableau().a();
    k.push(method.tableau().b().to_vec());
    let mut kept = Vec::new();
    let mut refused = Vec::new();
    for (i, j) in (1..k.len()).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| k[i][j] != 0.0) {
        let place = if i + 1 < k.len() { Place::A(i, j) } else { Place::B(j) };
        let mut is_kept = false;
        let edit = [(place, &*(k[i][j] + 0.01).to_string())];
        let seconds = once(|| is_kept = OrderLock::new(order).edit(&method, &edit, &Control::new()).is_ok());
        if is_kept { &mut kept } else { &mut refused }.push(seconds);
    }
    for (outcome, times) in [("kept", kept), ("refused", refused)].into_iter().filter(|(_, times)| !times.is_empty()) {
        let most = times.iter().copied().fold(0.0, f64::max);
        println!(
            "{id}, each nonzero entry + 0.01: {} {outcome}, median {:.3} s, at most {most:.3} s",
            times.len(),
            median(times)
        );
    }
}

fn certify(method: &str) {
    let opened = downwind::open(method).expect("a method");
    let prove = || once(|| downwind::certify(&opened, &Default::default(), 20, &Control::new()).expect("a proof"));
    println!("certify {method}: {:.3} s", median(vec![prove(), prove(), prove()]));
}

/// The real program, in a pseudo-terminal: the time to its first frame, and its memory once it is idle.
#[cfg(target_os = "linux")]
fn start_up() {
    let data = tempfile::tempdir().expect("a scratch folder");
    let mut resident = String::new();
    let mut start = || {
        let started = Instant::now();
        let mut terminal = pty::Terminal::run("exec $0", data.path(), (120, 36), true);
        terminal.wait_for("quit");
        let elapsed = started.elapsed().as_secs_f64();
        terminal.wait_until_idle();
        resident = terminal.peak_memory();
        elapsed
    };
    let seconds = median((0..7).map(|_| start()).collect());
    println!("start to first frame: {:.1} ms; peak resident memory {resident}", 1e3 * seconds);
}

fn main() {
    let files: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    sweep_against_lp();
    if std::env::args().any(|argument| argument == "--sweep-only") {
        return;
    }
    let rows = common::dense_rows(200);
    let mut dense = tempfile::NamedTempFile::new().expect("a scratch file");
    write!(dense, "A: {:?}\nb: {:?}\n", &rows[..200], rows[200]).expect("a scratch file");
    for method in ["RK44", "SDIRK54", "SSP54", "DP5", "SSP104", "DC4", "DOP853", "PD8", "ssp2:200"] {
        key_against_redraw(method, method);
    }
    key_against_redraw(&dense.path().to_string_lossy(), "dense 200");
    for file in &files {
        key_against_redraw(file, file);
    }
    println!();
    for method in ["RK44", "SSP104", "DP5"] {
        key_with_operator_against_redraw(method);
    }
    for method in ["RK44", "SDIRK54", "SSP54", "Fehlberg45", "CK5", "DP5", "Tsit5", "SSP75"] {
        locked_key_against_redraw(method);
    }
    locked_edit("PD8");
    println!();
    certify("PD8");
    for file in &files {
        certify(file);
    }
    #[cfg(target_os = "linux")]
    start_up();
}
