//! `--fix`, `--diff` and `--interactive`.

use std::os::unix::fs::symlink;

use super::files::saved_forms;
use super::*;

#[test]
fn a_fix_keeps_every_other_byte_and_the_encoding() {
    let home = Home::new();
    for (name, bytes, _) in saved_forms("recieve") {
        home.write(name, bytes);
    }
    home.run(&["check", "--fix"]).expect(0).says("fixed 15 findings, 0 left");
    for (name, bytes, _) in saved_forms("receive") {
        assert_eq!(fs::read(home.project().join(name)).unwrap(), bytes, "{name}");
    }
    assert_eq!(fs::read_dir(home.project()).unwrap().count(), 15);
}

#[test]
fn a_fix_keeps_the_mode_and_links_and_spares_a_read_only_file() {
    let home = Home::new();
    let script = home.write("real.md", WRONG);
    set_mode(&script, 0o751);
    symlink("real.md", home.project().join("link.md")).unwrap();
    set_mode(&home.write("locked.md", WRONG), 0o444);

    let run = home.run(&["check", "--fix", "link.md", "locked.md"]).expect(2);
    assert_says(&run.stderr, "locked.md: not fixed: the file is read-only");
    assert_eq!((home.read("real.md"), home.read("locked.md")), (RIGHT.into(), WRONG.into()));
    assert_eq!(fs::metadata(script).unwrap().permissions().mode() & 0o777, 0o751);
    assert!(home.project().join("link.md").is_symlink());
}

#[test]
fn what_is_not_fixed_is_reported_at_its_new_place() {
    let home = Home::new();
    home.write("gramd.toml", "phrases = ['utilize', { pattern = 'very', replacement = '' }]");
    home.write("a.md", "Open the very file and utilize it.\n");
    assert_eq!(places(&home, &["--fix", "a.md"]), ["a.md:1:19"]);
    assert_eq!(home.read("a.md"), "Open the file and utilize it.\n");
}

#[test]
fn an_uncertain_finding_is_not_fixed() {
    let home = Home::new();
    home.write("gramd.toml", "level = 'picky'\nchecks.spell.threshold = 0");
    let text = "The grib is on the table, and the plome is by the tarn.\n";
    home.write("a.md", text);
    let findings = home.run(&["check", "--format", "json", "--fix", "a.md"]).expect(1).json_lines();
    assert!(findings.iter().any(|finding| finding["replacements"][0].is_string()));
    assert_eq!(home.read("a.md"), text);
}

#[test]
fn a_replacement_that_the_encoding_lacks_is_left_out() {
    let home = Home::new();
    home.write("gramd.toml", "phrases = [{ pattern = 'arrow', replacement = '→' }]");
    let path = home.write("a.txt", b"The caf\xE9 has an arrow.\n");
    assert_eq!(places(&home, &["--fix", "a.txt"]), ["a.txt:1:17"]);
    assert_eq!(fs::read(path).unwrap(), b"The caf\xE9 has an arrow.\n");
}

#[test]
fn a_file_edited_while_a_question_waits_is_not_overwritten() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    let home = Home::new();
    home.write("a.md", WRONG);
    let mut command = home.command(&["check", "--interactive"]);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    said.find(|line| line.contains("^^^")).unwrap();
    home.write("a.md", FINE);
    child.stdin.take().unwrap().write_all(b"f\n").unwrap();
    assert_says(&said.collect::<String>(), "a.md: not fixed: the file changed");
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert_eq!(home.read("a.md"), FINE);
}

#[test]
fn the_diff_changes_nothing_and_applies_as_a_patch() {
    let home = repository();
    let forms = |line: &str| {
        [
            ("my page.md", format!("{FINE}\n\tcode\n\n{line}")),
            ("crlf.md", line.replace('\n', "\r\n")),
            ("bom.md", format!("\u{feff}{line}")),
            ("unended.md", line.trim_end().to_owned()),
        ]
    };
    for (name, text) in forms(WRONG) {
        home.write(name, text);
    }
    let patch = home.run(&["check", "--diff"]).expect(1).stdout;
    assert_says(&patch, &format!("-{WRONG}+{RIGHT}"));
    home.write("fixes.patch", patch);
    git(&home, &["apply", "fixes.patch"]);
    for (name, text) in forms(RIGHT) {
        assert_eq!(home.read(name), text);
    }
}

#[test]
fn standard_input_comes_back_fixed_or_as_it_was() {
    let home = Home::new();
    let filter =
        |args: &[&str], text| home.run_with_input(&[&["check", "--fix", "-"], args].concat(), text);
    assert_eq!(filter(&[], WRONG).expect(0).stdout, RIGHT);
    assert_eq!(filter(&[], FINE).expect(0).stdout, FINE);
    assert_eq!(filter(&["--index", "missing"], WRONG).expect(2).stdout, WRONG);
}

#[test]
fn the_dialogue_fixes_skips_accepts_and_quits() {
    let home = Home::new();
    let other = "The adress is on the next page.\n";
    home.write("a.md", [WRONG, WRONG, other, other].join("\n"));
    home.write("b.md", [other, WRONG, WRONG].join("\n"));
    let args = ["check", "--interactive", "--format", "json"];
    let run = home.run_with_input(&args, "what?\nf\ns\na\n1\nq\n").expect(1);
    assert_eq!(home.read("a.md"), [RIGHT, WRONG, other, other].join("\n"));
    assert_eq!(home.read("b.md"), [other, RIGHT, WRONG].join("\n"));
    assert_eq!(home.read("gramd.toml"), "words = [\"adress\"]\n");
    assert_eq!(places_in(&run), ["a.md:3:10", "b.md:5:10"]);
}
