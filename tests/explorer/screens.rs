//! Whole screens, as snapshots.

use downwind::harness::{Explorer, all_views};

use super::Driven;

/// A name, a method, and the keys that lead to the screen.
const SCENARIOS: &[(&str, &str, &str)] = &[
    ("opening", "RK44", ""),
    ("edited", "RK44", "1<Enter>"),
    ("half_typed", "RK44", "1/"),
    ("splitting_falls_short", "DC4", "r0.77<Enter>N"),
    ("bisection", "RK44", "bnnnn"),
    ("perturbed_form", "DP5", "w"),
    ("search", "RK44", "/dormand"),
    ("slopes_and_graph", "RK22", "djjg"),
    ("stability", "RK44", "1<Enter>vstab<Enter>"),
    ("implicit", "SDIRK23", ""),
    ("symbols", "RK44", "?"),
];

#[test]
fn screens() {
    for &(name, method, keys) in SCENARIOS {
        for (width, height) in [(80, 24), (140, 45)] {
            let mut explorer = Explorer::open(method, width, height).unwrap();
            for key in keys
                .split_inclusive('>')
                .flat_map(|part| part.split_once('<').map_or([part, ""], |(plain, _)| [plain, &part[plain.len()..]]))
            {
                explorer.settle();
                explorer.press(key);
            }
            insta::assert_snapshot!(format!("{name}_{width}x{height}"), explorer.settle());
        }
    }
}

/// Run with `UPDATE_KEYS=1` to rewrite the page.
#[test]
fn the_key_reference_is_the_keymap() {
    const MARK: &str = "<!-- The tables below are written from the keymap by a test. -->\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    let page = std::fs::read_to_string(path).unwrap();
    let mut expected = page.split_inclusive(MARK).next().unwrap().to_owned();
    for (title, bindings) in all_views().groups() {
        expected += &format!("\n## {title}\n\n| key | action |\n|---|---|\n");
        for (binding, _) in bindings {
            let keys: Vec<String> = binding.key_names().iter().map(|key| format!("`{key}`")).collect();
            expected += &format!(
                "| {} | {} |\n",
                if keys.is_empty() { "through `:`".to_owned() } else { keys.join(" ") },
                binding.help
            );
        }
    }
    if std::env::var_os("UPDATE_KEYS").is_some() {
        return std::fs::write(path, &expected).unwrap();
    }
    assert_eq!(page, expected);
}

#[test]
fn no_key_is_bound_twice_or_starts_a_number() {
    let mut keys: Vec<String> = all_views().bindings().flat_map(|(binding, _)| binding.key_names()).collect();
    keys.extend("0123456789+-.(".chars().map(String::from));
    let count = keys.len();
    keys.sort();
    keys.dedup();
    assert_eq!(keys.len(), count);
}

/// Each row of the tour's tables names keys, and text that the screen then shows.
#[test]
fn the_tour_shows_what_it_says() {
    let tour = include_str!("../../docs/tour.md");
    let quoted = |cell: &'static str| cell.split('`').skip(1).step_by(2);
    let mut steps = 0;
    for size in [(80, 24), (140, 45)] {
        let mut explorer = Explorer::open("RK44", size.0, size.1).unwrap();
        for row in tour.lines().filter(|line| line.starts_with("| `")) {
            let cells: Vec<&str> = row.split(" | ").collect();
            for key in quoted(cells[0]) {
                explorer.expect(
                    &if ["Enter", "Esc", "Tab"].contains(&key) { format!("<{key}>") } else { key.to_owned() },
                    &[],
                );
            }
            explorer.expect("", &quoted(cells[1]).collect::<Vec<_>>());
            steps += 1;
        }
    }
    assert!(steps > 20);
}
