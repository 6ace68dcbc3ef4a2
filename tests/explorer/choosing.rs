//! Filters, and comparing several methods.

use downwind::harness::Explorer;

use super::{Driven, open};

#[test]
fn filters_combine_with_the_text_and_stay_until_the_next_search() {
    let listed = |query: &str| -> Vec<String> {
        open("FE")
            .expect("", &[])
            .expect(&format!("/{query}"), &[])
            .controller
            .app
            .list
            .shown()
            .map(|row| row.id.clone())
            .collect()
    };
    assert_eq!(listed("p=4 s<=4 explicit"), ["Gill44", "RK38", "RK44"]);
    assert_eq!(listed("fourth-order 4 stages erk classical"), ["RK44"]);
    assert_eq!(listed("order 4 s = 2"), ["GL2"]);
    assert_eq!(listed("p>=2 ssp dirk s<2"), ["ImplicitMidpoint"]);
    open("FE")
        .expect("", &[])
        .expect("/p=6 implicit<Enter>", &["/p=6 implicit · 1 of 2", "› GL3 "])
        .expect("/<Enter>", &["¬/p=6"]);
}

#[test]
fn several_pinned_methods_stand_side_by_side() {
    let mut explorer = open("RK44");
    explorer.expect("*/ssp33<Enter>*/ssp104<Enter>C", &["0.685016", "✓6 ", "SSP33"]);
    explorer.expect("/rk4<Enter>*", &["Unpinned RK44"]).expect("/dp5<Enter>", &["¬0.685016", "0.040768"]);
}

#[test]
fn the_frontier_plots_the_filtered_list() {
    let mut explorer = Explorer::open("FE", 80, 24).unwrap();
    explorer.expect("", &[]).expect("/p=5 s<=9<Enter>F", &["SSP95", "error norm", "¬SSP104", "Up and left"]);
}

#[test]
fn a_text_with_several_methods_offers_a_list() {
    let text = "def heun():\n  A = [[0, 0], [1, 0]]\n  b = [1/2, 1/2]\ndef midpoint():\n  A = [[0, 0], [1/2, 0]]\n  b = [0, 1]";
    open("FE")
        .paste(text)
        .expect("", &["several methods", "2 stages, line 5"])
        .expect("mid<Enter>", &["downwind  midpoint", "R^opt 0.732050", "Left out: heun"])
        .expect(":another method<Enter>heun<Enter>", &["R^opt 1 "]);
}
