//! Any size, any terminal, any keys.

use downwind::harness::{Explorer, Look};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ratatui::style::{Color, Modifier};

use super::{Driven, open};

/// Keys that lead to each pane, view and dialog.
const STATES: &[&str] = &[
    "",
    "D",
    "Dhk",
    "$",
    "1/",
    "L]Hd",
    "#",
    "d",
    "tO",
    "w",
    "ww",
    "nnn",
    "nni",
    ">N",
    "bnn",
    "/ssp",
    "g",
    "vstab<Enter>",
    "vlinear<Enter>",
    "vproof<Enter>",
    "c",
    "]C",
    "F",
    "vlogistic<Enter>",
    "vleveque<Enter>",
    "vadvection<Enter>",
    "]q",
    "x",
    "<C-n>3<Enter>1<Enter>",
    ":",
];

#[test]
fn no_size_panics() {
    let sizes = [0, 1, 2, 9, 59, 60, 61, 80, 119, 120, 250]
        .into_iter()
        .flat_map(|width| [0, 1, 3, 17, 18, 19, 24, 35, 36, 90].map(|height| (width, height)));
    for (keys, zoom) in STATES.iter().flat_map(|keys| [(keys, ""), (keys, "z")]) {
        let mut explorer = open("BS3");
        explorer.expect(&format!("{zoom}{keys}"), &[]);
        for (width, height) in sizes.clone() {
            let screen = explorer.glance(width, height).0;
            assert_eq!(screen.contains("downwind"), width >= 60 && height >= 18, "{keys} at {width}×{height}");
        }
    }
    assert!(open("FE").glance(40, 10).0.contains("Needs 60×18"));
}

#[test]
fn ascii_and_no_colour_hold_everywhere() {
    for keys in STATES.iter().chain(&["?", "?<Tab>", "?<Tab><End>", "?<End>"]) {
        let mut explorer = open("RK44");
        explorer.controller.look = Look { ascii: true, colour: false };
        explorer.expect(keys, &[]);
        let (screen, buffer) = explorer.glance(140, 45);
        // A symbol without a spelling would show as a question mark.
        let marks = screen.replace("? help", "").replace("Quit?", "").replace("]?", "").replace("? F1", "");
        assert!(screen.is_ascii() && !marks.contains('?'), "{keys}:\n{screen}");
        assert!(buffer.content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
        assert!(!keys.is_empty() || buffer.content.iter().any(|cell| cell.modifier.contains(Modifier::REVERSED)));
    }
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let screen = open("FE").paste("name: \"a\\e[2J\\u202eb\\a\"\nA: [[]]\nb: [1]").settle();
    assert!(screen.contains("a\u{fffd}[2J\u{fffd}b") && !screen.contains(['\u{1b}', '\u{7}']));
}

#[test]
fn degenerate_methods_show_no_nan_in_any_view() {
    for method in [
        "A: [[]]\nb: [0]",
        "A: [[], [1e300]]\nb: [-1e300, 1e-300]",
        "A: [[], [1e-300]]\nb: [0, 1e-300]",
        "A: [[-1]]\nb: [1]",
        "A: [[0, 1], [1, 0]]\nb: [1, 0]",
    ] {
        for keys in STATES {
            open("FE").paste(method).expect(keys, &["¬NaN", "¬undefined", "¬internal error"]);
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1505), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_keys_never_panic(
        method in prop::sample::select(vec!["RK22", "BS3", "FE", "SDIRK23", "Williamson33"]),
        keys in prop::collection::vec("[0-9hjkl/.(){}\\[\\]<>=LH#uURAXfdtOawrxnpNPmbgcC*z!? -]|<(Enter|Enter|Esc|Esc|Tab|Shift-Tab|Del|Home|End|PgDn|C-n)>", 1..60),
    ) {
        let mut explorer = Explorer::open(method, 80, 24).unwrap();
        for (n, key) in keys.iter().enumerate() {
            explorer.press(key);
            explorer.glance(if n % 2 == 0 { 80 } else { 130 }, if n % 2 == 0 { 24 } else { 40 });
        }
        explorer.expect("", &["¬internal error"]);
    }
}
