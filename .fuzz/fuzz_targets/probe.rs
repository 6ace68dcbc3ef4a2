//! Any bytes after the start of a probe's log are an error or a method.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = downwind::read(&[b"start 1 0.25\nf 1 1\n", bytes].concat());
});
