//! `export --vectors`, through loops that are written from the definition of each form.

use std::collections::HashMap;

use assert_cmd::Command;

fn printed(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_downwind")).args(arguments).assert().success();
    String::from_utf8(output.get_output().stdout.clone()).unwrap()
}

fn vectors(id: &str, form: &str) -> HashMap<String, Vec<f64>> {
    let number = |text: &str| match text.split_once('/') {
        Some((top, bottom)) => top.trim().parse::<f64>().unwrap() / bottom.trim().parse::<f64>().unwrap(),
        None => text.trim().parse().unwrap(),
    };
    let text = printed(&["export", id, "--vectors", form, "--format", "matlab"]);
    let vector = |line: &str| {
        let (name, entries) = line.strip_suffix("];")?.split_once(" = [")?;
        Some((name.to_owned(), entries.split(';').map(number).collect()))
    };
    text.lines().filter_map(vector).collect()
}

/// h·f at the node `c` of a step of 0.3 from t = 0.5.
fn increment(c: f64, u: f64) -> f64 {
    0.3 * ((0.5 + 0.3 * c).sin() - u * u)
}

fn by_tableau(id: &str) -> f64 {
    let tableau = downwind::open(id).unwrap().tableau();
    let mut increments = Vec::new();
    let stage = |row: &[f64], increments: &[f64]| 0.7 + row.iter().zip(increments).map(|(a, k)| a * k).sum::<f64>();
    for (row, c) in tableau.a().iter().zip(tableau.c()) {
        increments.push(increment(c, stage(row, &increments)));
    }
    stage(tableau.b(), &increments)
}

fn by_loop(form: &str, v: &HashMap<String, Vec<f64>>) -> f64 {
    let start = 0.7;
    let mut u = start;
    let mut other = if form == "2n" { 0.0 } else { start };
    for (i, &c) in v["c"].iter().enumerate() {
        match form {
            "weights" => {
                u = v["weight_start"][i] * start + v["weight_stage"][i] * u + v["weight_rate"][i] * increment(c, u)
            }
            "2n" => {
                other = v["A"][i] * other + increment(c, u);
                u += v["B"][i] * other;
            }
            "2r" => {
                let k = increment(c, other);
                other = u + v["A"].get(i).unwrap_or(&0.0) * k;
                u += v["B"][i] * k;
            }
            // As the codes of this form have it: S₂ starts as uₙ, and δ₁ is never read.
            _ => {
                other += if i > 0 { v["delta"][i] * u } else { 0.0 };
                u = v["gamma1"][i] * u
                    + v["gamma2"][i] * other
                    + v["gamma3"][i] * start
                    + v["beta"][i] * increment(c, u);
            }
        }
    }
    u
}

#[test]
fn each_form_takes_the_step_of_the_tableau() {
    let cases = [
        ("weights", &["SSP33", "SSP43"][..]),
        ("2n", &["Williamson33", "CK45-2N"]),
        ("2r", &["Wray33", "Mid22"]),
        ("3s", &["SSP104", "RK44", "SSP33", "PKD3S184"]),
    ];
    for (form, ids) in cases {
        for id in ids {
            let vectors = vectors(id, form);
            assert!((by_loop(form, &vectors) - by_tableau(id)).abs() < 1e-12, "{id} as {form}");
            assert!(vectors.get("delta").is_none_or(|delta| delta[0] == 1.0), "{id}");
        }
    }
}

#[test]
fn a_form_says_when_it_is_not_convex() {
    let says_so = |form: &str| printed(&["export", "SSP22", "--vectors", form, "--format", "c"]).contains("NOT");
    assert_eq!(["weights", "2n"].map(says_so), [false, true]);
}

#[test]
fn an_estimate_is_saved_with_its_method_and_found_the_same_each_time() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.yaml");
    let keys = |arguments: &[&str]| {
        let all: serde_json::Value =
            serde_json::from_str(&printed(&[&["estimate", "--json"], arguments].concat())).unwrap();
        [all["b_error"].clone(), all["controller"].clone()]
    };
    let found = keys(&["Kutta33", "--output", path.to_str().unwrap()]);
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("format: 4\n"));
    assert_eq!([keys(&[path.to_str().unwrap()]), keys(&["Kutta33"])], [found.clone(), found]);
    assert!(printed(&["export", "Kutta33"]).starts_with("format: 1\n"));
}
