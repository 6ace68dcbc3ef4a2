//! The calls on a method, against closed forms.

use downwind::{Budget, Error, Export, Method, Settings};

use crate::support::*;

#[test]
fn a_method_parses_and_answers_in_one_call() {
    let midpoint: Method = "A: [[], [1/2]]\nb: [0, 1]".parse().unwrap();
    assert_eq!((midpoint.order(), midpoint.ssp_coefficient()), (Ok(2), Ok(0.0)));
    assert_close(midpoint.optimal_radius().unwrap(), 3f64.sqrt() - 1.0, 1e-11);
    assert_eq!(midpoint.proof().unwrap().polynomial().unwrap(), ["-2", "2", "1"]);
    assert_eq!(Method::new(&[vec![], vec![0.5]], &[0.0, 1.0]).unwrap().optimum(), midpoint.optimum());
    assert_eq!(method("SSP104").best_buy().unwrap().per_evaluation(), 0.6);
    assert!("no method".parse::<Method>().is_err());
}

#[test]
fn the_settings_choose_the_budget_and_cancel() {
    let rk4 = method("RK44");
    let mut settings = Settings::default();
    assert!(rk4.step_code(Export::C).unwrap().contains("never calls f_tilde"));
    settings.budget = Some(Budget::Best);
    assert!(rk4.with(&settings).step_code(Export::C).unwrap().contains("monotone for h <= 0.685016 h0"));
    settings.control.cancel();
    assert_eq!(rk4.with(&settings).optimal_radius(), Err(Error::Cancelled));
}

#[test]
fn a_dash_in_source_code_is_a_minus() {
    for text in ["A = [0 0; –1/2 0];\nb = [2 –1];", "A = [[0, 0], [—5e–1, 0]]\nb = np.array([3 – 1, ‒1])"] {
        let tableau = read(text).tableau();
        assert_eq!((tableau.a()[1][0], tableau.b()), (-0.5, &[2.0, -1.0][..]), "{text}");
    }
}
