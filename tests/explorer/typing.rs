//! Typing a method in.

use downwind::harness::Effect;

use super::{Driven, open};

#[test]
fn a_new_method_is_typed_cell_by_cell_without_warnings() {
    open("FE")
        .expect("<C-n>0<Enter>", &["1 to 200 stages"])
        .expect("<Backspace>3<Enter>1/3<Enter>", &["a[3,1] = 0", "¬sum to", "¬order 0"])
        .expect("<Enter>2/3<Enter>1/4<Enter><Enter>", &["b[3] = 0", "¬sum to"])
        .expect("3/4<Enter>", &["order 3", "R^opt 0.776", "¬(was", "¬]*"]);
}

#[test]
fn a_typed_or_pasted_row_fills_its_row() {
    open("FE")
        .expect("<C-n>3<Enter>1/2<Enter>-1 2<Enter>", &["b[1] = 0"])
        .paste("[1/6, 2/3, 1/6]\n")
        .expect("", &["order 3", "R^opt 0.302775"])
        .expect("1 2 3 4<Enter>", &["at most 3 entries"])
        .expect("<Esc>0,5", &["write a decimal point"]);
    open("SSP33").expect("jl1/2 1/8<Enter>", &["1/2*", "[1/8]*"]).expect("u", &["¬SSP33*"]);
}

/// By the paper's closed form, the two-stage method with a[2,1] = 2/3 has R^opt = 1.
#[test]
fn an_unknown_name_becomes_a_parameter() {
    open("FE")
        .expect("<C-n>2<Enter>theta", &["Enter makes it a parameter"])
        .expect("<Enter>", &["Make 'theta' a parameter"])
        .expect("2/3<Enter>1 - 1/(2*theta), 1/(2*theta)<Enter>", &["order 2", "R^opt 1 "])
        .expect("j]g", &["order 2", "theta = 203/300", "Graph"]);
    open("RK44")
        .expect("<Enter><Backspace><Backspace><Backspace>w<Enter><Enter>", &["[w]", "w =  1/2", "order 4"])
        .expect("u", &["¬RK44*"]);
}

#[test]
fn sqrt_and_a_plus_sign_start_an_entry() {
    open("RK44").expect("sqrt(2)<Enter>", &["a[2,1] = sqrt(2)"]).expect("+0.5<Enter>", &["a[2,1] = +0.5", "4 stages"]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.yaml");
    let text = "A: [[], [1]]\nb: [1/2, 1/2]";
    std::fs::write(&path, text).unwrap();
    let mut explorer = open(path.to_str().unwrap());
    explorer.expect("]sqrt(2)<Enter>", &["a[2,1] = sqrt(2)", "own*"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    explorer.expect("sq", &["Saved"]);
    assert!(matches!(explorer.controller.app.outbox.effects[..], [Effect::Exit { .. }]));
}

#[test]
fn a_held_nudge_is_one_undo() {
    open("RK44").expect("]]]]][[u", &["a[2,1] = 0.55"]).expect("u", &["¬RK44*"]).expect("U", &["a[2,1] = 0.55"]);
}
