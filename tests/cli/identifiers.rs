//! `--identifiers`: known misspellings outside prose.

use super::*;

const CODE: &str = "def get_lenght(maxWidht):\n    return \"seperate\"\n";

#[test]
fn code_strings_samples_and_unknown_formats_are_checked_on_request() {
    let home = Home::new();
    home.write("a.py", CODE);
    home.write(
        "b.md",
        "Call `setWidht` first.\n\n```c\nint adress;\n```\n\nYou will recieve a message.\n",
    );
    home.write("c.conf", "\u{feff}x=1\r\nTIMOUT=2\r\nADRESS=3 ; gramd: disable-line\r\n");
    home.write("d.lock", "adress\n");
    assert_eq!(places(&home, &[]), ["b.md:7:10"]);
    let all =
        ["a.py:1:9", "a.py:1:19", "a.py:2:13", "b.md:1:10", "b.md:4:5", "b.md:7:10", "c.conf:2:1"];
    assert_eq!(places(&home, &["--identifiers"]), all);
    assert_eq!(places(&home, &["--identifiers", "c.conf"]), ["c.conf:2:1"]);
    home.write("gramd.toml", "[[overrides]]\npaths = ['*.py', '*.conf']\nidentifiers = true");
    assert_eq!(places(&home, &[]), [&all[..3], &all[5..]].concat());
}

#[test]
fn they_are_never_fixed_without_asking() {
    let home = Home::new();
    home.write("a.py", format!("# {WRONG}{CODE}"));
    home.write("recieved.png", b"\x89PNG\0");
    let run = home.run(&["check", "--identifiers", "--fix", "--format", "json"]).expect(1);
    assert_eq!(home.read("a.py"), format!("# {RIGHT}{CODE}"));
    let findings = run.json_lines();
    assert_eq!(findings.len(), 4);
    assert_eq!(findings[1]["replacements"][0], "Width");
    assert_eq!(findings[1]["message"], "“Widht” in “maxWidht” is a known misspelling of “Width”.");
}

#[test]
fn a_files_name_is_reported_when_the_file_is_new() {
    let home = repository();
    home.write("gramd.toml", "identifiers = true");
    stage(&home, "adress_book.py", "\nx = 1\n");
    stage(&home, "old-adress.png", b"\x89PNG\0");
    let both = ["adress_book.py:2:1", "old-adress.png:1:5"];
    assert_eq!(places(&home, &["--staged"]), both);
    commit(&home);
    stage(&home, "adress_book.py", "\nx = 2\nmax_lenght = 3\n");
    stage(&home, "old-adress.png", b"\x89PNG\0\0");
    assert_eq!(places(&home, &["--staged"]), ["adress_book.py:3:5"]);
    assert_eq!(places(&home, &[]).len(), 3);
    home.run(&["check", "--update-baseline"]).expect(0);
    assert!(places(&home, &[]).is_empty());
}

#[test]
fn words_identifiers_and_patterns_can_be_accepted() {
    let home = Home::new();
    home.write(
        "a.py",
        "get_lenght(maxWidht, seperate, OldAdress)\nlenght = minWidht + NewAdress\n",
    );
    home.write(
        "gramd.toml",
        "words = ['get_lenght', 'Widht']\nignore-patterns = ['sep\\w+']\nexclude = ['*.toml']",
    );
    home.write("typos.toml", "default.extend-identifiers.OldAdress = 'OldAdress'");
    assert_eq!(places(&home, &["--identifiers"]), ["a.py:2:1", "a.py:2:24"]);
}
