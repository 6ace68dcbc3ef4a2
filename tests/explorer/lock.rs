//! Edits with the order locked.

use super::{Driven, open};

/// Two stages of order 2 have b₂ = 1/(2a₂₁), and R^opt = 1 at a₂₁ = 2/3.
#[test]
fn a_locked_edit_moves_the_others_live_and_is_one_undo() {
    open("SSP22")
        .expect("L", &["order 2  locked"])
        .expect("0", &["no method of order 2 near this one has a[2,1] = 0", "last good values"])
        .expect("<Backspace>2/3", &["1/4°", "3/4°", "2 entries moved", "R^opt 1 "])
        .expect("<Enter>]", &["order 2  locked", "¬3/4°"])
        .expect("uu", &["¬SSP22*", "¬°", "locked"])
        .expect("L]", &["¬locked", "Order 2 is lost"]);
}

#[test]
fn filled_zeros_are_named_and_held_entries_stay() {
    open("RK44").expect("L]", &["a[4,1] and a[4,2] had to be filled", "order 4"]);
    open("SSP22").expect("jHk]", &["1/2#", "Order 2 fixes a[2,1] at 1 with the other held entries", "¬SSP22*"]);
}

#[test]
fn a_lost_order_is_restored_by_the_key_that_is_offered() {
    open("SSP22").expect("2<Enter>", &["L restores it", "order 1"]).expect("L", &["[2]*", "3/4°", "order 2  locked"]);
}

#[test]
fn the_order_to_lock_can_be_chosen() {
    open("SSP43").expect("#4<Enter>", &["order 4 (was 3)  locked"]).expect("u", &["order 3", "¬locked"]);
    open("RK44").expect("#1<Enter>]", &["nothing else had to move"]).expect("#5<Enter>", &["at least 6 stages"]);
}

#[test]
fn a_large_method_waits_for_the_worker_and_can_be_cancelled() {
    let mut explorer = open("PD8");
    explorer.expect("L{", &[]).press("]]");
    assert!(explorer.glance(140, 45).0.contains("Keeping the order…"));
    explorer
        .expect("", &["order 8  locked", "entries moved", "a[2,1] = 259/4500"])
        .expect("]<Esc>", &["a[2,1] = 259/4500"]);
}

/// Along the family, R^opt = 1/a₂₁ past a₂₁ = 1.
#[test]
fn the_heat_map_and_the_graph_follow_the_locked_order() {
    open("SSP22").expect("L2<Enter>d", &["slope of R^opt: -0.25"]).expect("g", &["order 2 kept"]);
    open("RK38")
        .expect("Ld", &["order kept", "¬fixed"])
        .expect("Hjl", &[])
        .expect("Hh", &["the order fixes this entry"]);
}

#[test]
fn rounded_digits_are_refined() {
    open("SSP53").expect("", &["residual 3e-10"]).expect(":refine<Enter>", &["now hold to 1e-30", "¬residual"]);
}
