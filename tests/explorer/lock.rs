//! Edits with the order locked.

use downwind::harness::{Journal, Recovery, entry_text};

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

#[test]
fn a_nudge_there_and_back_gives_the_same_method() {
    open("SSP54")
        .expect("L]", &["¬R(K) 1.508180"])
        .expect("[", &["R(K) 1.508180"])
        .expect("]]][[[", &["R(K) 1.508180"]);
}

#[test]
fn an_equal_diagonal_and_a_low_storage_form_are_kept() {
    let mut explorer = open("SDIRK54");
    explorer.expect("jL]", &["order 4"]);
    let a = explorer.controller.app.document().method().tableau().a();
    assert!((1..5).all(|i| (a[i][i] - a[0][0]).abs() < 1e-14), "{a:?}");

    let mut explorer = open("CK45-2N");
    explorer.expect("Ljl]", &["order 4", "CK45-2N*"]);
    assert_eq!(explorer.controller.app.document().method().work_arrays().unwrap(), 2);
}

#[test]
fn an_edit_says_what_it_costs() {
    open("BE").expect("k0.4<Enter>", &["A-stab"]);
    open("SSP104").expect("zjjjjjjl0.3<Enter>", &["work arrays, not 2"]);
}

#[test]
fn recovery_keeps_the_lock_the_held_entries_and_the_pins() {
    let folder = tempfile::tempdir().unwrap();
    let journal = || Journal::open(Some(folder.path().to_owned()), || ());
    let mut explorer = open("SSP104");
    explorer.expect("*/RK38<Enter>LHj]", &["locked", "RK38*"]);
    journal().record(&explorer.controller.app);

    let mut explorer = open("FE");
    journal().settle(Recovery::Restore, &mut explorer.controller.app);
    explorer.expect("]", &["RK38*", "order 4  locked"]).expect("C", &["SSP104"]);
    assert_eq!(entry_text(explorer.controller.app.document().method(), 1, 0), "1/3");
}
