//! What a student with the paper open must find on the screen.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use downwind::harness::Explorer;

use super::{Driven, open};

#[test]
fn every_bound_shows_with_its_formula_at_every_size() {
    for (width, height) in [(80, 24), (120, 36), (140, 45), (300, 90)] {
        let formulas = ["1/max|K[i,j]|", "(I+rK)⁻¹e ≥ 0", "(s!/(s−p)!)^(1/p)", "R̃(s,p)", "Proven"];
        Explorer::open("RK44", width, height).unwrap().expect("", &formulas);
    }
}

#[test]
fn the_canonical_form_is_never_taken_for_the_perturbed_one() {
    open("RK44").expect("", &["Before the perturbation", "After it", "-0.1173", "¬not monotone"]);
    Explorer::open("RK44", 80, 24).unwrap().expect("<Tab><Tab>", &["before perturbing", "what the perturbation mends"]);
    open("DP5").expect("", &["before perturbing"]);
}

/// At R^opt the shift leaves one negative weight, α[4,2] = −r²/2, so N has r²/2 there and (I + 2N)⁻¹ has −r².
#[test]
fn the_trace_shows_its_line_its_round_and_its_matrix() {
    open("RK44")
        .expect("nn", &["round 1", "▶5 add N", "0.234", "Before this step", "m [paper] repaired", "i [numbers] signs"])
        .expect("n", &["▶6 multiply", "(I + 2N)⁻¹", "-0.469"])
        .expect("n", &["round 2", "▶3 feasible if"])
        .expect("m", &["m paper [repaired]", "max(α^up⁻, α^down⁻)"]);
    Explorer::open("PD8", 80, 24)
        .unwrap()
        .expect("nnn", &["round 1, line 6", "under 0", "changed to those", "⊖", "N)⁻¹["]);
}

#[test]
fn a_family_opens_on_its_parameter() {
    open("RK22").expect("", &["0.732050", "¬0.732051"]).expect("]", &["alpha = 0.51", "order 2", "¬is lost"]);
    open("SDIRK23").expect("", &["a[2,1] = "]);
}

#[test]
fn the_linear_page_has_the_optimum_in_the_frame_of_a_key() {
    let mut explorer = open("RK44");
    explorer.expect(":linear problems<Enter>", &["R_Lin^opt   1.667281", "which is optimal"]).press("1<Enter>");
    let (screen, _) = explorer.glance(140, 45);
    assert!(screen.contains("the best of any perturbation") && !screen.contains("R_Lin^opt   1.667281"), "{screen}");
    open("DP5").expect(":linear problems<Enter>", &["2.443822", "short"]);
}

#[test]
fn the_region_is_filled_and_the_frontier_has_plain_marks() {
    let mut explorer = open("SSP104");
    explorer.controller.look.colour = false;
    explorer.expect("@dg3<Enter>T", &["░░░░░░"]);
    open("SSP53").expect("", &[]).expect("F", &["◆", "SSP53 (3)", "•", "¬3333"]);
}

#[test]
fn a_pasted_method_is_named_and_sent_to_its_rivals() {
    open("FE")
        .paste("A = [0 0 0; 1 0 0; 1/4 1/4 0]; b = [1/6 1/6 2/3];")
        .expect("", &["This is SSP33", "for a better method"])
        .expect("/pasted", &["›*pasted"]);
}

#[test]
fn the_names_of_pages_take_a_click() {
    let mut explorer = open("RK44");
    let screen = explorer.settle();
    let (row, line) = screen.lines().enumerate().find(|(_, line)| line.contains("[Bounds] Linear")).unwrap();
    let column = line.split("Proof").next().unwrap().chars().count();
    let kind = MouseEventKind::Down(MouseButton::Left);
    let click = MouseEvent { kind, column: column as u16, row: row as u16, modifiers: KeyModifiers::NONE };
    explorer.controller.handle(Event::Mouse(click));
    explorer.expect("", &["[Proof]", "root of"]);
}

#[test]
fn a_fix_is_offered_only_where_there_is_one() {
    open("RK44").expect("c", &["No errors", "¬apply fix"]);
    open("FE")
        .paste("A: [[], [1/2], [0, 1/2], [0, 0, 1]]\nb: [1/6, 1/3, 1/3, 1/7]\norder: 4")
        .expect("c", &["apply fix"]);
}

#[test]
fn a_long_product_is_not_called_a_root() {
    open("DW206-w3").expect(":proof<Enter>", &["60-digit", "¬have roots", "¬not rational"]);
    open("Gill44").expect(":proof<Enter>", &["have roots"]);
}

#[test]
fn a_search_waits_for_the_list_and_keeps_the_keys_that_follow() {
    let mut explorer = open("RK44");
    explorer.expect("", &[]).press("@upwind1<Enter>/p=5 work<=2");
    let (screen, _) = explorer.glance(140, 45);
    assert!(screen.contains("Going through the list: 0 of") && !screen.contains("No method"), "{screen}");
    explorer.expect("<Enter>T", &["order 5", "2 work arrays", "grows first"]);

    explorer.press("@upwind3<Enter>/p=4 classical");
    let (screen, _) = explorer.glance(140, 45);
    assert!(screen.contains("computing 0%") && screen.contains("0.685"), "{screen}");
}
