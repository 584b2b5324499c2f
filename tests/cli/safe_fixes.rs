//! What `--fix` leaves to the writer, and what it keeps of a file.

use std::os::unix::fs::{MetadataExt, chown};

use serde_json::json;

use super::*;

#[test]
fn a_harmful_fix_is_reported_with_its_reason_and_not_made() {
    let home = Home::new();
    home.write("gramd.toml", "phrases = [{ pattern = 'percent', replacement = '%' }]");
    for (name, text, why) in [
        ("a.md", "Read [the enviroment guide].\n\n[the enviroment guide]: b.md\n", "name"),
        ("b.md", "## How to recieve the data\n", "anchor"),
        ("c.md", "The witness said, “You will recieve a reply.”\n", "quotation"),
        (
            "a.rst",
            "+-----------------------+\n| Open the confguration |\n+-----------------------+\n",
            "columns",
        ),
        (
            "a.go",
            "func Example() {\n\t// Output: You will recieve a reply soon\n}\n",
            "expected-output",
        ),
        ("a.tex", "\\begin{mine}\nYou will recieve a reply.\n\\end{mine}\n", "maybe-code"),
        ("b.tex", "It takes five percent of the time.\n", "structure"),
        ("Justfile", "greet:\n  echo You will recieve a reply\n", "maybe-code"),
    ] {
        home.write(name, text);
        for flags in [&[][..], &["--fix"]] {
            let run = home.run(&[&["check", "--format", "json", name], flags].concat()).expect(1);
            let [finding] = &run.json_lines()[..] else { panic!("{name}: {}", run.stdout) };
            let verdict = [&finding["fixable"], &finding["why_not_fixable"]];
            assert_eq!(verdict, [&json!(false), &json!(why)], "{name}");
        }
        assert_eq!(home.read(name), text);
    }
    assert_eq!(home.run(&["check", "--diff"]).expect(1).stdout, "");
    for style in ["human", "short"] {
        let run = home.run(&["check", "--format", style, "b.md"]).expect(1);
        assert!(!run.prints("links to this heading would break").stderr.contains("--fix"));
    }
}

#[test]
fn the_other_findings_of_a_file_are_fixed_as_the_json_foretells() {
    let home = Home::new();
    home.write("a.md", format!("> {WRONG}\n{WRONG}"));
    let run = home.run(&["check", "--format", "json"]).expect(1).says("of which --fix mends 1");
    let findings = run.json_lines();
    assert_eq!([&findings[0]["fixable"], &findings[1]["fixable"]], [false, true]);
    assert_eq!(findings[1].get("why_not_fixable"), None);
    home.run(&["check", "--fix"]).expect(1).says("fixed 1 finding, 1 left");
    assert_eq!(home.read("a.md"), format!("> {WRONG}\n{RIGHT}"));

    home.run_with_input(&["check", "--interactive"], "f\n").expect(0).says("in a quotation");
    assert_eq!(home.read("a.md"), format!("> {RIGHT}\n{RIGHT}"));
}

#[test]
fn a_file_with_another_hard_link_is_refused_by_name() {
    let home = Home::new();
    fs::hard_link(home.write("a.md", WRONG), home.project().join("copy")).unwrap();
    home.write("b.md", WRONG);
    let run = home.run(&["check", "--fix", "a.md", "b.md"]).expect(2);
    run.says("a.md: not fixed: the file has other hard links");
    assert_eq!(["a.md", "copy", "b.md"].map(|name| home.read(name)), [WRONG, WRONG, RIGHT]);
}

/// An ACL as Linux stores it: the owner and user 1234 may write, and the group may only read.
#[cfg(target_os = "linux")]
fn acl() -> Vec<u8> {
    const NOBODY: u32 = u32::MAX;
    let entries: [(u16, u16, u32); 5] =
        [(1, 6, NOBODY), (2, 6, 1234), (4, 4, NOBODY), (16, 6, NOBODY), (32, 0, NOBODY)];
    let bytes = entries.iter().flat_map(|(tag, rights, id)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    2u32.to_le_bytes().into_iter().chain(bytes).collect()
}

#[cfg(target_os = "linux")]
#[test]
fn a_fix_keeps_acls_and_extended_attributes_and_adds_none() {
    const ACCESS: &str = "system.posix_acl_access";
    let home = Home::new();
    let [marked, plain] = ["a.md", "shared/b.md"].map(|name| home.write(name, WRONG));
    xattr::set(&marked, ACCESS, &acl()).unwrap();
    xattr::set(&marked, "user.origin", b"a colleague").unwrap();
    xattr::set(plain.parent().unwrap(), "system.posix_acl_default", &acl()).unwrap();

    home.run(&["check", "--fix"]).expect(0);
    assert_eq!([home.read(&marked), home.read(&plain)], [RIGHT; 2]);
    assert_eq!(xattr::get(&marked, ACCESS).unwrap(), Some(acl()));
    assert_eq!(xattr::get(&marked, "user.origin").unwrap().unwrap(), b"a colleague");
    assert_eq!(xattr::get(&plain, ACCESS).unwrap(), None);
}

/// Only root can make the files of another user. It then gives up its privileges for the second half.
#[cfg(target_os = "linux")]
#[test]
fn a_file_of_another_user_keeps_its_owner_or_is_refused() {
    const OTHER: u32 = 1234;
    let home = Home::new();
    let files = ["a.md", "closed.md", "open.md"].map(|name| home.write(name, WRONG));
    if files.iter().try_for_each(|file| chown(file, Some(OTHER), Some(OTHER))).is_err() {
        return eprintln!("skipped: this test needs root");
    }
    set_mode(&files[1], 0o644);
    set_mode(&files[2], 0o666);
    home.run(&["check", "--fix", "a.md"]).expect(0);

    let mut unprivileged = home.tool("setpriv");
    unprivileged.args(["--bounding-set=-all", "--inh-caps=-all", "gramd", "check", "--fix"]);
    Run::of(unprivileged)
        .expect(2)
        .says("closed.md: not fixed: the file cannot be written")
        .says("open.md: not fixed: the file's owner and group cannot be kept");
    assert_eq!(files.each_ref().map(|file| home.read(file)), [RIGHT, WRONG, WRONG]);
    let owner = |file| fs::metadata(file).map(|it| (it.uid(), it.gid())).unwrap();
    assert_eq!(files.each_ref().map(owner), [(OTHER, OTHER); 3]);
    assert_eq!(fs::read_dir(home.project()).unwrap().count(), 3);
}

#[test]
fn the_args_of_pre_commit_are_options_and_its_fixes_are_not_staged() {
    let home = repository().with("PRE_COMMIT", "1").with("GIT_INDEX_FILE", ".git/index");
    let hook = |args: &[&str]| home.run(&[&["hook", "run", "files", "--"], args].concat());
    stage(&home, "-a.md", WRONG);
    stage(&home, "b.py", format!("print('{}')\n", WRONG.trim()));
    hook(&["b.py"]).expect(0);
    hook(&["--strings", "--format", "short", "-a.md", "b.py"])
        .expect(1)
        .prints("-a.md:1:10: ")
        .prints("b.py:1:17: ");
    hook(&["--strnigs", "b.py"]).expect(2).says("unexpected argument '--strnigs'");

    hook(&["--fix", "--", "-a.md"]).expect(0);
    assert_eq!((home.read("-a.md"), git(&home, &["show", ":-a.md"])), (RIGHT.into(), WRONG.into()));
}
