//! The examples in README.md and docs/ do what they say.

use std::path::Path;

use crate::downwind;

/// The fenced blocks of all pages, each with the word after its opening fence.
fn blocks() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages =
        std::fs::read_dir(root.join("docs")).unwrap().map(|page| page.unwrap().path()).chain([root.join("README.md")]);
    let text: String = pages.map(|page| std::fs::read_to_string(page).unwrap()).collect();
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
        .map(|(kind, body)| (kind.to_owned(), body.to_owned()))
        .collect()
}

/// In a `console` block, each command succeeds and prints the lines under it, in order; `...` stands for any lines.
#[test]
fn commands_print_what_the_docs_show() {
    let folder = tempfile::tempdir().unwrap();
    let mut count = 0;
    for (_, block) in blocks().iter().filter(|(kind, _)| kind == "console") {
        for example in block.split("$ downwind ").skip(1) {
            let (line, shown) = example.split_once('\n').unwrap();
            let words = shlex::split(line).unwrap();
            let output = downwind(&words.iter().map(String::as_str).collect::<Vec<_>>())
                .current_dir(folder.path())
                .output()
                .unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            assert_eq!(output.status.code(), Some(i32::from(shown.contains("error:"))), "{line}");
            let mut lines = printed.lines();
            for expected in shown.lines().filter(|line| !["", "..."].contains(line)) {
                assert!(
                    lines.any(|line| line == expected),
                    "downwind {line} does not print\n{expected}\nin\n{printed}"
                );
            }
            count += 1;
        }
    }
    assert!(count >= 10);
}

/// A block marked `heun` is Heun's third-order method in some form.
#[test]
fn the_samples_of_each_form_are_read() {
    let samples: Vec<_> = blocks().into_iter().filter(|(kind, _)| kind.ends_with(" heun")).collect();
    assert!(samples.len() >= 6);
    let heun = downwind::open("Heun33").unwrap().tableau();
    for (_, sample) in samples {
        assert_eq!(downwind::read(sample.as_bytes()).unwrap().0.tableau(), heun, "{sample}");
    }
}
