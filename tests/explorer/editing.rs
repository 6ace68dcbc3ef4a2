//! Editing and browsing.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use downwind::Place;
use downwind::harness::{Explorer, Pane, Target};
use ratatui::style::Modifier;

use super::{Driven, open};

#[test]
fn results_follow_each_key_and_undo() {
    open("RK44")
        .expect("", &["R^opt 0.685016", "order 4", "[1/2]"])
        .expect("1", &["R^opt 0.650629 (-0.034387)", "order 1 (was 4)", "b·c = 1/2 fails"])
        .expect("/", &["a number must follow", "last good values", "0.650629"])
        .expect("<Enter>", &["a number must follow"])
        .expect("<Backspace><Enter>", &["[1]*", "RK44*", "¬last good"])
        .expect("u", &["R^opt 0.685016", "order 4", "¬RK44*"])
        .expect("U", &["0.650629"])
        .expect("R", &["R^opt 0.685016"])
        .expect("u7<Esc>", &["[1]*"]);
}

#[test]
fn nudges_are_exact_and_parameters_edit_like_cells() {
    open("RK44").expect("]]{[", &["a[2,1] = 0.519"]).expect("]}[[", &["a[2,1] = 0.5 ", "¬]*"]);
    // By the paper's closed form, alpha = 2/3 gives R^opt = 1 and R(K) = 1/2.
    open("RK22")
        .expect("jj2/3<Enter>", &["R^opt 1 (", "R(K) 0.5 (", "order 2"])
        .expect("0", &["division by zero"])
        .expect(".01<Enter>[", &["alpha = -0.01"]);
}

#[test]
fn stages_come_and_go_and_only_changed_cells_are_marked() {
    open("RK44")
        .expect("A", &["5 stages", "R^opt 0.685016", "order 4", "¬1/2*"])
        .expect("X", &["4 stages"])
        .expect("uu", &["¬RK44*"]);
    open("FE")
        .expect("X", &["at least one stage"])
        .expect("<C-n>2<Enter>", &["2 stages"])
        .expect("u", &["Forward Euler", "1 stage"]);
    open("SSP54").expect("]", &["Butcher form"]).expect("u", &["R^opt 1.639790"]);
}

#[test]
fn a_perturbation_can_be_typed_or_adopted() {
    open("Mid22").expect("t", &["No K̃ yet"]).expect("j(sqrt(3)-1)/2<Enter>", &["R(K,K̃) 0.732050"]);
    open("RK44").expect(
        "x1/8<Enter>O<Tab>",
        &["ξ = 1/8", "R^opt 0.941356", "R(K,K̃) 0.941356", "The splitting needs ξ = 1", "needs ξ ≥ 1"],
    );
}

#[test]
fn browsing_previews_and_keeps_edits() {
    open("RK44")
        .expect("1<Enter>/dopri5", &["downwind  DP5", "R^opt 0.040768"])
        .expect("<Esc>", &["RK44*", "0.650629"])
        .expect("<Shift-Tab>k", &["downwind  RK38", "*RK44"])
        .expect("j", &["RK44*", "0.650629"])
        .expect("lllll<Home>", &["R^opt▼", "downwind  BE", "R^opt ∞"])
        .expect("/ssp3:16<Enter>", &["16 stages", "R^opt 12"])
        .expect("/ssp3:15<Enter>", &["the family starts with"])
        .expect("<Esc>q", &["unsaved edits to RK44"]);
}

#[test]
fn pasted_text_fills_a_cell_or_opens_a_method_and_is_never_keys() {
    open("RK44")
        .paste("0,25\n")
        .expect("", &["a[2,1] = 0.25"])
        .paste("qyuuu")
        .expect("", &["Nothing was pasted", "a[2,1] = 0.25"])
        .paste("A = [0 0; 1/2 0]\rb = [0 1]")
        .expect("", &["pasted*", "Read as source code", "R^opt 0.732050"])
        .expect("u", &["RK44*", "¬pasted"])
        .expect("U", &["pasted*"]);
}

#[test]
fn a_typo_is_marked_and_mended_by_a_key() {
    let typo = "A: [[], [1/2], [0, 1/3], [0, 0, 1]]\nb: [1/6, 1/3, 1/3, 1/6]\norder: 4";
    open("FE")
        .paste(typo)
        .expect("", &["1/3!", "looks like a typo"])
        .expect("a", &["Set a[3,2] to 1/2", "order 4 (was 1)"]);
}

#[test]
fn a_radius_that_rounding_has_lowered_is_shown_as_typed() {
    // Stage 4 has v₄ = (1 − r)³ − 10⁻¹⁷r³, so R^opt is at most 1 − 2.15e-6.
    let fragile = "A: [[], [1], [1, 1], [1 + 1e-17, 1 - 2e-17, 1 + 1e-17]]\nb: [1/4, 1/4, 1/4, 1/4]";
    open("FE").paste(fragile).expect("", &["R^opt 0.99999", "Rounding has cost radius", "cannot resolve"]);
}

#[test]
fn every_view_follows_an_edit() {
    for view in ["graph", "stability", "linear", "proof", "compare", "logistic", "leveque", "advection"] {
        let mut explorer = open("Heun33");
        let lower_right = |screen: String| {
            screen.lines().skip(11).take(31).map(|line| line.chars().skip(53).collect::<String>()).collect::<Vec<_>>()
        };
        let before = lower_right(explorer.expect(&format!("v{view}<Enter>"), &["¬Computing", "¬Shu–Osher"]).settle());
        assert_ne!(lower_right(explorer.expect("jl0.9<Enter>", &["¬Computing"]).settle()), before, "{view}");
    }
    open("RK44")
        .expect("vlogistic<Enter>", &["every stage stays", "observed 1.23"])
        .expect("r1.3<Enter>", &["a stage leaves"]);
}

#[test]
fn an_older_tableaus_results_are_dimmed_until_the_worker_catches_up() {
    let mut explorer = open("ssp2:40");
    explorer.expect("", &["R^opt 39"]).press("]");
    let (text, buffer) = explorer.glance(140, 45);
    assert!(text.contains("R^opt 39") && buffer[(7, 1)].modifier.contains(Modifier::DIM));
    explorer.expect("", &["¬R^opt 39"]);
}

#[test]
fn large_tableaus_scroll_and_long_entries_are_shown_whole() {
    let digits = "1234567890".repeat(30);
    let mut explorer = open("ssp1:200");
    explorer.press(&"<PgDn>".repeat(15));
    explorer.press("<End>");
    assert!(explorer.glance(80, 24).0.contains("a[152,151] = 1/200"));
    explorer.paste(&format!("0.{digits}"));
    assert!(explorer.glance(80, 24).0.replace([' ', '\n'], "").contains(&digits));
}

#[test]
fn the_mouse_selects_and_scrolls_and_key_releases_do_nothing() {
    let mut explorer = open("RK44");
    let mut point = |kind, target: Target| {
        explorer.settle();
        let area = explorer.controller.targets.iter().find(|(_, known)| *known == target).unwrap().0;
        explorer.controller.handle(Event::Mouse(MouseEvent {
            kind,
            column: area.x + 1,
            row: area.y,
            modifiers: KeyModifiers::NONE,
        }));
        explorer.settle()
    };
    assert!(point(MouseEventKind::Down(MouseButton::Left), Target::Cell(Place::B(2))).contains("b[3] = 1/3"));
    assert!(point(MouseEventKind::ScrollUp, Target::Pane(Pane::Methods)).contains("downwind  RK38"));
    assert!(!explorer.controller.handle(Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('q'),
        KeyModifiers::NONE,
        KeyEventKind::Release
    ))));
    assert!(explorer.controller.app.outbox.effects.is_empty());
}

#[test]
fn a_small_bounds_pane_shows_its_linear_rungs_once_it_has_the_focus() {
    let mut explorer = Explorer::open("RK44", 80, 24).unwrap();
    explorer.expect("", &["¬R(φ)", "Proven"]).expect("<Tab>", &["R(φ)", "R_Lin"]).expect("<End>", &["Proven"]);
}

#[test]
fn the_controls_on_the_borders_take_clicks() {
    let mut explorer = open("RK44");
    for (label, result) in
        [("K̃ ─", "[K̃]"), ("step 1 of", "step 2 of"), ("[paper]", "[repaired]"), ("[numbers]", "[signs]")]
    {
        let screen = explorer.settle();
        let is_border = |(_, line): &(usize, &str)| line.contains(['╯', '┛']);
        let found = |(row, line): (usize, &str)| Some((row as u16, line[..line.find(label)?].chars().count() as u16));
        let (row, column) = screen.lines().enumerate().filter(is_border).find_map(found).unwrap();
        let kind = MouseEventKind::Down(MouseButton::Left);
        explorer.controller.handle(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        explorer.expect("", &[result]);
    }
}
