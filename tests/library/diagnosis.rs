//! `check`.

use downwind::{Control, Finding, Method, Place, Severity};
use proptest::prelude::*;

use crate::support::*;

fn check(method: &Method) -> Vec<Finding> {
    downwind::check(method, &Control::new()).unwrap()
}

fn errors(method: &Method) -> Vec<Finding> {
    check(method).into_iter().filter(|finding| finding.severity == Severity::Error).collect()
}

fn suggestion(method: &Method) -> (Place, String) {
    errors(method)[0].suggestion[0].clone()
}

const RK44: &str = "A: [[], [1/2], [0, 1/2], [0, 0, 1]]\nb: [1/6, 1/3, 1/3, 1/6]\n";

#[test]
fn the_catalog_has_no_errors() {
    for id in downwind::method_ids() {
        assert_eq!(errors(&method(id)), [], "{id}");
    }
    assert_eq!(check(&method("SSP53"))[0].severity, Severity::Note);
}

#[test]
fn one_wrong_digit_is_named_with_its_right_value() {
    let cases = [
        ("Fehlberg45", Place::A(5, 2), "-3554/2565", "-3544/2565"),
        ("DP5", Place::B(3), "125/129", "125/192"),
        ("PD8", Place::A(9, 5), "-12992083/49076693", "-12992083/490766935"),
        ("RK38", Place::A(2, 0), "1/3", "-1/3"),
        ("RadauIIA2", Place::A(0, 1), "1/12", "-1/12"),
    ];
    for (id, place, wrong, right) in cases {
        assert_eq!(suggestion(&method(id).with_entry(&place, wrong).unwrap()), (place, right.to_owned()));
    }
}

#[test]
fn a_typo_is_found_without_a_claimed_order_and_in_a_late_digit() {
    assert_eq!(suggestion(&read(&RK44.replace("0, 1/2", "0, 1/3"))), (Place::A(2, 1), "1/2".to_owned()));
    let (place, text) = suggestion(&method("Tsit5").with_entry(&Place::A(3, 1), "-6.359448989975075").unwrap());
    assert!(place == Place::A(3, 1) && text.starts_with("-6.359448489"), "{place} {text}");
}

#[test]
fn each_kind_of_error() {
    let first = |extra: &str| errors(&read(&format!("{RK44}{extra}"))).remove(0);
    assert_eq!(first("c: [0, 1/2, 1/2, 0]").suggestion, [(Place::C(3), "1".to_owned())]);
    assert!(first("order: 5").message.contains("the order is 4"));
    assert_eq!(first("b_hat: [0, -1/3, 1/3, 0]").suggestion[1], (Place::BHat(1), "2/3".to_owned()));
    assert_eq!(suggestion(&read(&RK44.replace("0, 0, 1", "0, 0, 1, 1"))), (Place::A(3, 3), "0".to_owned()));
    assert!(errors(&read("A: [[], [1]]\nb: [1, 1]")).iter().any(|finding| finding.message.contains("sum to 2")));
}

#[test]
fn a_lone_diagonal_entry_that_the_order_needs_is_no_error() {
    assert_eq!(errors(&read("A: [[], [1/4, 1/4], [0, 1]]\nb: [1/6, 2/3, 1/6]")), []);
}

#[test]
fn an_ssp_coefficient_that_rounding_has_lowered_is_a_note() {
    let tableau = method("SSP54").tableau();
    let findings = check(&read(&format!("A: {:.10?}\nb: {:.10?}", tableau.a(), tableau.b())));
    assert!(findings.iter().all(|finding| finding.severity == Severity::Note));
    assert!(
        findings.iter().any(|finding| finding.message.contains("rounding has probably lowered it")),
        "{findings:?}"
    );
}

fn says(text: &str, words: &[&str]) {
    let all = check(&read(text)).into_iter().map(|finding| finding.message).collect::<Vec<_>>().join("\n");
    assert!(words.iter().all(|word| all.contains(word)), "{words:?}:\n{all}");
}

#[test]
fn typos_that_only_the_embedded_method_sees_are_named() {
    let cases = [
        ("BS3", Place::BHat(0), "7/42", "7/24"),
        ("DP5", Place::A(6, 3), "125/129", "125/192"),
        ("CK5", Place::BHat(4), "167/8643", "277/14336"),
    ];
    for (id, place, wrong, right) in cases {
        assert_eq!(suggestion(&method(id).with_entry(&place, wrong).unwrap()), (place, right.to_owned()));
    }
    says(
        &format!("{RK44}b_error: [1/6, -2/3, 1/3, 1/6]\nembedded_order: 3"),
        &["Embedded order 3 is claimed, but the order is 2"],
    );
    says(&format!("{RK44}b_hat: [1/2, 0.3, 0.1, 0.1]"), &["b_hat only order 1"]);
}

#[test]
fn a_typo_is_named_in_the_form_that_it_was_made_in() {
    let cases = [
        ("low_storage: {A: [0, -5/9, -153/128], B: [1/3, 15/61, 8/15]}", Place::LowStorageB(1), "15/16"),
        ("low_storage_2r: {A: [8/15, 5/21], B: [1/4, 0, 3/4]}", Place::LowStorageA(1), "5/12"),
        (
            "shu_osher: {alpha: [[], [1], [3/4, 1/4], [1/3, 0, 2/3]], beta: [[], [1], [0, 1/3], [0, 0, 2/3]]}",
            Place::Beta(2, 1),
            "1/4",
        ),
        (
            "low_storage_3s: {gamma1: [0, 1/4, 2/3], gamma2: [1, 3/4, 0], gamma3: [0, 0, 1/8], delta: [1, 0, 0], beta: [1, 1/4, 2/3]}",
            Place::LowStorageGamma(2, 2),
            "1/3",
        ),
    ];
    for (form, place, right) in cases {
        let spoiled = read(&format!("order: 3\n{form}"));
        assert_eq!(suggestion(&spoiled), (place.clone(), right.to_owned()));
        assert_eq!(errors(&spoiled.with_entry(&place, right).unwrap()), []);
    }
}

/// Butcher's fifth-order method with c₂ = 1/2 has 3/16 and 1/16 in its third row.
#[test]
fn two_faults_point_to_their_row_and_no_stage_is_switched_off() {
    let rows = "[], [1/2], [1/8, 1/8], [0, 0, 1/2], [0, -3/16, 3/8, 9/16], [1/7, 4/7, 6/7, -12/7, 8/7]";
    for claim in ["", "order: 5\n"] {
        let text = format!("{claim}A: [{rows}]\nb: [7/90, 0, 32/90, 12/90, 32/90, 7/90]");
        says(&text, &["row 3"]);
        assert_eq!(
            errors(&read(&text))[0].suggestion,
            [(Place::A(2, 0), "3/16".to_owned()), (Place::A(2, 1), "1/16".to_owned())]
        );
    }
}

#[test]
fn a_note_names_an_idle_stage() {
    says(
        "A: [[], [1/2], [0, 1/2], [0, 0, 1], [3, -5/2]]\nb: [1/6, 1/3, 1/3, 1/6, 0]",
        &["Stage 5", "0.685016 without it"],
    );
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn planted_typos_are_found(id in prop::sample::select(downwind::method_ids().collect::<Vec<_>>()), at in any::<prop::sample::Index>(), factor in prop::sample::select(vec![-1.0, 0.1, 0.97, 1.01, 1.3])) {
        let original = method(id);
        let (order, tableau) = (report(&original).order.order, original.tableau());
        let entries = tableau.a().into_iter().enumerate().flat_map(|(i, row)| row.into_iter().enumerate().map(move |(j, value)| (Place::A(i, j), value)));
        let entries: Vec<_> = entries.chain(tableau.b().iter().enumerate().map(|(j, &value)| (Place::B(j), value))).filter(|(_, value)| *value != 0.0).collect();
        let (place, value) = at.get(&entries);
        let spoiled = original.with_entry(place, &(value * factor).to_string()).unwrap();
        // A stage that only the embedded method uses has no bearing on the order.
        prop_assume!(report(&spoiled).order.order < order);
        let finding = errors(&spoiled).remove(0);
        let (found, text) = &finding.suggestion[0];
        prop_assert!(report(&spoiled.with_entry(found, text).unwrap()).order.order >= order);
        prop_assert!(found == place || finding.message.contains("other entr"), "{} in {}: {}", place, id, finding.message);
    }
}
