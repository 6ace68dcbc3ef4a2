//! Any text is an error or an entry, and an entry survives every export that is also imported.

#![no_main]

use std::sync::LazyLock;

use downwind::{Export, Method, Place};

static METHOD: LazyLock<Method> = LazyLock::new(|| downwind::open("RK22").unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(method) = METHOD.with_entry(&Place::B(0), text) else { return };
    let value = method.tableau().b()[0];
    assert!(value.is_finite());
    for format in [Export::Yaml, Export::Latex, Export::Numpy, Export::Julia, Export::Matlab] {
        let written = downwind::export(&method, format, None, &Default::default()).unwrap();
        let (again, _) = downwind::read(written.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{written}"));
        assert!((again.tableau().b()[0] - value).abs() <= 1e-15 * value.abs(), "{written}");
    }
});
