//! Any bytes are an error or a method, and a method survives saving.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok((method, _)) = downwind::read(bytes) else { return };
    let saved = downwind::export(&method, downwind::Export::Yaml, None, &Default::default()).unwrap();
    let (again, _) = downwind::read(saved.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{saved}"));
    assert_eq!(
        (again.name(), again.tableau().a(), again.tableau().b()),
        (method.name(), method.tableau().a(), method.tableau().b())
    );
});
