//! What the screen says is so.

use crossterm::event::Event;
use downwind::harness::{Explorer, Target};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Driven, open};

fn small(method: &str) -> Explorer {
    Explorer::open(method, 80, 24).unwrap()
}

#[test]
fn the_first_screen_says_what_the_numbers_mean() {
    for mut explorer in [open("RK44"), small("RK44")] {
        explorer.expect("", &["Euler's", "r_e", "¬Sweep, LP", "¬0.114 each"]);
    }
}

#[test]
fn help_opens_on_the_keys_of_the_focus() {
    small("RK44").expect("n?", &["Here, in Trace", "the verdict"]);
    small("RK44").expect("?", &["Here, in Tableau", "¬the verdict"]);
}

#[test]
fn the_sort_arrow_follows_best() {
    open("RK44").expect("", &["method▲"]).expect("/best<Enter>", &["¬method▲"]);
}

/// SSP54's optimum takes 8 evaluations, and its best buy is the method itself, with Spiteri and Ruuth's radius.
#[test]
fn compare_gives_the_cost_of_the_radius_above_it() {
    let screen = open("RK44").expect("*/SSP54<Enter>C", &[]).settle();
    let lines: Vec<&str> = screen.lines().skip_while(|line| !line.contains("best buy")).take(3).collect();
    assert!(lines[0].contains("1.50818") && lines[1].contains("✓5 ") && lines[2].contains("0.301636"), "{screen}");
}

#[test]
fn an_empty_method_has_no_cost_to_plot() {
    open("FE").expect("<C-n>3<Enter><Esc>$", &["Cost", "¬e-308"]);
}

#[test]
fn a_view_or_a_finding_never_hides_the_row_that_matters() {
    for key in ["C", "g"] {
        small("RK44").expect(key, &["  1 │", "b │"]);
    }
    let typo = include_str!("../../methods/Fehlberg45.yaml").replace("-3544/2565", "-3554/2565");
    small("FE").paste(&typo).expect("", &["a[6,3]", "-8/27"]);
}

#[test]
fn a_formula_stays_on_one_line() {
    let mut explorer = open("RK44");
    explorer.settle();
    for width in 60..=160 {
        let screen = explorer.glance(width, 45).0;
        assert!(screen.contains("a[3,2]·a[2,1] > 0") && screen.contains("α[3,1] < 0"), "{screen}");
    }
}

#[test]
fn enter_after_a_pasted_row_does_not_reopen_the_cell() {
    open("RK44").expect("j", &[]).paste("1/4 1/4").expect("<Enter>", &["RK44*", "¬Enter commit"]);
}

#[test]
fn long_decimals_line_up_on_their_points() {
    let screen = open("Tsit5").expect("z", &[]).settle();
    let rows: Vec<Vec<char>> = screen.lines().skip(7).take(4).map(|line| line.chars().collect()).collect();
    let points = |row: &[char]| Vec::from_iter((12..row.len()).filter(|&at| row[at] == '.'));
    for row in &rows {
        assert!(!row.contains(&'≈') && points(row).len() >= 3, "{screen}");
        assert_eq!(points(row)[..3], points(&rows[0])[..3], "{screen}");
    }
}

/// The words of a hint, and what must show once its key is pressed.
const PROMISES: [(&str, &str); 8] = [
    ("open the leader", "The leader."),
    ("Enter search", "Design"),
    ("Enter edit", "Enter commit"),
    ("? help", "Esc close"),
    ("v views", "to narrow"),
    (": commands", "to narrow"),
    ("e export", "Export"),
    ("/ find", "Enter open"),
];

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1505), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_hint_is_a_key_that_works(
        keys in prop::collection::vec("[hjkl\\]Ltdnbg$CDFTWz]|<(Esc|Tab|Tab)>", 0..8),
        (width, height) in prop::sample::select(vec![(80, 24), (140, 45)]),
    ) {
        let replayed = || {
            let mut explorer = Explorer::open("BS3", width, height).unwrap();
            for key in &keys {
                explorer.expect(key, &[]);
            }
            explorer.controller.app.message = None;
            explorer.settle();
            explorer
        };
        let mut shown = replayed();
        let (screen, before) = shown.glance(width, height);
        let before = before.clone();
        let last_line: Vec<char> = screen.lines().last().unwrap_or_default().chars().collect();
        let mut hints = 0;
        for (place, target) in shown.controller.targets.iter().filter(|(place, _)| place.y + 1 == height) {
            let Target::Key(key) = target else { continue };
            let hint: String = last_line.iter().skip(place.x.into()).take(place.width.into()).collect();
            hints += 1;
            // A pair of keys may be at the end of its way, and then the second must work.
            let second = hint.split(' ').nth(1).and_then(|name| match name {
                "↓" => Some("j"),
                "→" => Some("l"),
                _ => (name.chars().count() == 1).then_some(name),
            });
            let mut explorer = replayed();
            explorer.controller.handle(Event::Key(key.event()));
            let after = explorer.settle();
            let mut works = !explorer.controller.app.outbox.effects.is_empty() || *explorer.glance(width, height).1 != before;
            if let Some(second) = second.filter(|_| !works) {
                works = *explorer.expect(second, &[]).glance(width, height).1 != before;
            }
            prop_assert!(works, "{hint} does nothing on\n{screen}");
            for (words, promised) in PROMISES {
                prop_assert!(!hint.contains(words) || after.contains(promised), "{hint} gives\n{after}");
            }
        }
        prop_assert!(hints >= 3, "{screen}");
    }
}
