//! Saving, exporting, the user's own methods, and unsaved edits.

use std::fs;
use std::path::Path;

use downwind::harness::{Effect, Explorer, Journal, Recovery, entry_text};
use tempfile::tempdir;

use super::{Driven, open};

const EVERY_KEY: &str = include_str!("../files/format-1.yaml");

fn open_in(folder: &Path, method: &str) -> Explorer {
    Explorer::with_folders(&[folder.to_owned()], method, 200, 45).unwrap()
}

#[test]
fn a_saved_method_is_listed_and_overwritten_only_when_asked() {
    let folder = tempdir().unwrap();
    let library = folder.path().join("methods");
    let path = folder.path().join("methods/mine.yaml");
    open_in(&library, "RK44")
        .expect("1<Enter>smine<Enter>", &["Saved", "downwind  mine ", "¬mine*"])
        .expect("2<Enter>s", &["Saved"]);
    assert!(fs::read_to_string(&path).unwrap().contains("- [2]"));
    open_in(&library, "FE").expect("Smine<Enter>", &["already exists"]).expect("n/mine<Enter>", &["a[2,1] = 2"]);
    open_in(&library, "FE").expect("Smine<Enter>y", &["Saved"]);
    assert!(fs::read_to_string(&path).unwrap().contains("Forward Euler"));
}

#[test]
fn a_saved_edit_is_a_method_of_its_own() {
    let folder = tempdir().unwrap();
    let mut explorer = open_in(folder.path(), "RK44");
    let row = |screen: String| screen.lines().find(|line| line.contains("*RK44")).unwrap().contains("0.650");
    assert!(row(explorer.expect("1<Enter>", &[]).settle()) && row(explorer.expect("<Shift-Tab>k", &[]).settle()));
    explorer.expect("jsmine<Enter>", &["Saved", "¬Classical Runge"]).expect("u", &["¬Classical Runge"]);
    let text = fs::read_to_string(folder.path().join("mine.yaml")).unwrap();
    assert!(
        text.contains("Edited from RK44 (Kutta 1901)")
            && !["rk4", "order: 4", "textbook"].iter().any(|old| text.contains(old))
    );
    open_in(folder.path(), "mine").expect("", &["order 1", "¬typo"]).expect("/rk4<Enter>", &["downwind  RK44"]);
}

#[test]
fn saving_keeps_every_key_and_asks_about_a_file_that_changed() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("full.yaml");
    fs::write(&path, EVERY_KEY).unwrap();
    let mut explorer = open_in(folder.path(), "full");
    explorer.expect("k0.9<Enter>s", &["Saved"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), EVERY_KEY.replace("b_hat: [1,", "b_hat: [0.9,"));
    fs::write(&path, EVERY_KEY).unwrap();
    explorer.expect("]s", &["has changed on disk"]).expect("n", &["full*"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), EVERY_KEY);
}

#[test]
fn a_failed_save_loses_nothing() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("locked.yaml");
    fs::write(&path, EVERY_KEY).unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let mut explorer = open_in(folder.path(), "locked");
    explorer
        .expect("1<Enter>s", &["read-only", "locked*"])
        .expect(&format!("S{}/no/such.yaml<Enter>", folder.path().display()), &["Save as", "locked*"]);
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(folder.path()).unwrap().count()),
        (EVERY_KEY, 1)
    );
}

#[test]
fn an_imported_file_is_never_replaced_and_a_broken_one_hides_no_other() {
    let folder = tempdir().unwrap();
    let code = "A = [0 0; 1 0]; b = [1 1]/2;";
    let path = folder.path().join("zzheun.m");
    fs::write(&path, code).unwrap();
    fs::write(folder.path().join("zzbroken.yaml"), "A: [[1/0]]\nb: [1]").unwrap();
    open_in(folder.path(), "FE")
        .expect("<Shift-Tab><End>", &["downwind  zzheun", "zzbroken", "division by zero"])
        .expect("kk", &["downwind  Zonneveld43"])
        .expect(&format!("jj<Enter>]s{}<Enter>", path.display()), &["it holds source code"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), code);
}

#[test]
fn quitting_asks_about_unsaved_edits() {
    let folder = tempdir().unwrap();
    let effects = |keys: &str| {
        std::mem::take(&mut open_in(folder.path(), "RK44").expect(keys, &[]).controller.app.outbox.effects)
    };
    let exit = |status, keep_edits| vec![Effect::Exit { status, keep_edits }];
    assert_eq!(
        [effects("q"), effects("]q"), effects("]qn"), effects("]qd")],
        [exit(0, false), vec![], vec![], exit(0, false)]
    );
    assert_eq!([effects("]qy"), effects("1<C-c>"), effects("]<C-c><C-c>")], [exit(0, true), vec![], exit(130, true)]);
    assert_eq!(effects("]qs<Enter>"), exit(0, false));
    assert!(folder.path().join("RK44-edited.yaml").is_file());
}

#[test]
fn an_export_goes_to_a_file_and_asks_before_overwriting() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("dp5.h");
    let keys = format!("ec coefficients<Enter>{}<Enter>", path.display());
    open_in(folder.path(), "DP5").expect(&keys, &["Wrote"]).expect(&keys, &["already exists"]);
    assert!(fs::read_to_string(&path).unwrap().contains("static const double rk_A_tilde[7][7]"));
}

#[test]
fn edits_survive_a_panic_and_two_versions_of_one_method_are_both_restored() {
    let folder = tempdir().unwrap();
    let journal = || Journal::open(Some(folder.path().join("unsaved")), || ());
    let first = journal();
    let second = journal();
    for (journal, keys) in [(first, "1<Enter>"), (second, "2<Enter>j3/")] {
        let mut explorer = open_in(folder.path(), "RK44");
        explorer.press(keys);
        let crash = move || {
            journal.record(&explorer.controller.app);
            panic!("a bug");
        };
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(crash)).is_err());
    }
    let mut next = journal();
    let mut explorer = open_in(folder.path(), "FE");
    next.offer(&mut explorer.controller.app);
    explorer.expect("", &["unsaved edits to RK44 and RK44"]).press("y");
    next.settle(Recovery::Restore, &mut explorer.controller.app);
    let restored = explorer.controller.app.shelf.documents.iter().filter(|document| document.has_unsaved_edits());
    let mut texts: Vec<_> = restored
        .map(|document| {
            (entry_text(document.method(), 1, 0), document.typing.as_ref().map(|typing| typing.input.value()))
        })
        .collect();
    texts.sort();
    assert_eq!(texts, [("1", None), ("2", Some("3/"))]);
    next.discard();
    assert_eq!(fs::read_dir(folder.path().join("unsaved")).unwrap().count(), 0);
}

/// The first release wrote this journal, with a hash that a later compiler need not reproduce.
#[test]
fn a_journal_of_format_1_is_restored_and_its_file_is_known_unchanged() {
    let folder = tempdir().unwrap();
    let path = fs::canonicalize(folder.path()).unwrap().join("full.yaml");
    fs::write(&path, format!("# mine\n{EVERY_KEY}")).unwrap();
    let journal = include_str!("../files/journal-1.json").replace("\"PATH\"", &format!("{path:?}"));
    fs::write(folder.path().join("edits-old.json"), journal).unwrap();
    let mut journal = Journal::open(Some(folder.path().to_owned()), || ());
    let mut explorer = open_in(folder.path(), "FE");
    journal.settle(Recovery::Restore, &mut explorer.controller.app);
    explorer.expect("", &["full*"]).expect("s", &["Saved"]);
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        format!("# mine\n{}", EVERY_KEY.replace("b_hat: [1,", "b_hat: [0.9,"))
    );
}

#[test]
fn tab_completes_a_path() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["heun-a.yaml", "heun-b.yaml"] {
        std::fs::write(folder.path().join(name), "A: [[], [1]]\nb: [1/2, 1/2]").unwrap();
    }
    open("FE")
        .expect(&format!("o{}/he<Tab>", folder.path().display()), &["/heun-", "heun-a.yaml  heun-b.yaml"])
        .expect("b<Tab><Enter>", &["downwind  heun-b"]);
}

#[test]
fn restoring_brings_back_the_operator_and_discarding_is_confirmed() {
    let folder = tempfile::tempdir().unwrap();
    let journal = || Journal::open(Some(folder.path().to_owned()), || ());
    let mut first = open("RK44");
    first.press("@upwind1 1<Enter>]");
    journal().flush(&first.controller.app).unwrap();

    let mut second = open("FE");
    let mut next = journal();
    next.offer(&mut second.controller.app);
    second.expect("/d", &["Discard for good?"]).expect("p5", &["Restore unsaved edits?"]);
    assert!(second.controller.app.outbox.effects.is_empty());
    next.settle(Recovery::Restore, &mut second.controller.app);
    second.expect("<Esc>", &["RK44*", "upwind1 usable"]);
}
