//! Which files are read, and how.

use std::os::unix::fs::symlink;

use super::*;

/// Each form of one text, with the bytes that `recieve` has in it.
pub fn saved_forms(word: &str) -> Vec<(&'static str, Vec<u8>, Vec<u8>)> {
    let text = format!("# The café\n\nIt isn’t far. You will {word} a message.\n");
    let marked = format!("\u{feff}{text}");
    let legacy =
        [b"# The caf\xE9\n\nIt isn\x92t far. You will ", word.as_bytes(), b" a message.\n"];
    let mixed =
        [b"# The caf\xC3\xA9\n\nIt isn\x92t far. You will ", word.as_bytes(), b" a message.\n"];
    let plain = |name, text: String| (name, text.into_bytes(), word.as_bytes().to_vec());
    let wide = |name, text: &str, order| (name, utf16(text, order), utf16(word, order));
    vec![
        plain("bom.md", marked.clone()),
        plain("capitals.md", text.replace("The café", "THE CAFÉ")),
        plain("cr.md", text.replace('\n', "\r")),
        plain("crlf.md", text.replace('\n', "\r\n")),
        plain("decomposed.md", text.replace('é', "e\u{301}")),
        plain("emoji.md", text.replace("café", "café 🦊")),
        ("mixed.md", mixed.concat(), word.into()),
        plain("no-break.md", text.replace("will ", "will\u{a0}")),
        plain("straight.md", text.replace('’', "'")),
        plain("unended.md", text.trim_end().into()),
        wide("utf16be.md", &marked, u16::to_be_bytes),
        wide("utf16le.md", &marked, u16::to_le_bytes),
        wide("utf16unmarked.md", &text, u16::to_le_bytes),
        plain("utf8.md", text.clone()),
        ("windows.md", legacy.concat(), word.into()),
    ]
}

#[test]
fn however_a_file_is_saved_the_finding_is_the_same_and_in_its_place() {
    let home = Home::new();
    let forms = saved_forms("recieve");
    for (name, bytes, _) in &forms {
        home.write(name, bytes);
    }
    let run = home.run(&["check", "--format", "json"]).expect(1);
    let expected: Vec<_> = forms.iter().map(|(name, ..)| format!("{name}:3:24")).collect();
    assert_eq!(places_in(&run), expected);
    for (finding, (name, bytes, word)) in run.json_lines().iter().zip(&forms) {
        let offset = |key: &str| finding[key].as_u64().unwrap() as usize;
        assert_eq!(&bytes[offset("start")..offset("end")], word, "{name}");
        assert_eq!(finding["replacements"][0], "receive", "{name}");
    }
}

#[test]
fn a_file_in_another_code_page_is_fixed_in_that_code_page() {
    let home = Home::new();
    let passages: [(&str, &[u8], &str); 4] = [
        (
            "cp1251.md",
            b"\xCE\xF2\xEA\xF0\xEE\xE9\xF2\xE5 \xFD\xF2\xF3 \xEF\xE0\xEF\xEA\xF3",
            "Откройте эту папку",
        ),
        ("euc-kr.md", b"\xC6\xC4\xC0\xCF\xC0\xBB \xBF\xA9\xBC\xBC\xBF\xE4", "파일을 여세요"),
        ("gbk.md", b"\xB4\xF2\xBF\xAA\xCE\xC4\xBC\xFE\xB2\xA2\xB1\xA3\xB4\xE6", "打开文件并保存"),
        // The last character has a second code, which an encoder would choose instead.
        (
            "shift-jis.md",
            b"\x83t\x83@\x83C\x83\x8B\x82\xF0\x95\\\x8E\xA6\x87\x90",
            "ファイルを表示≒",
        ),
    ];
    let stored = |passage: &[u8], line: &str| {
        [b"# ", passage, b"\r\n\r\n`", passage, b"`: ", line.as_bytes()].concat()
    };
    for (name, passage, text) in passages {
        let path = home.write(name, stored(passage, WRONG));
        let finding =
            home.run(&["check", "--format", "json", name]).expect(1).json_lines().remove(0);
        assert_eq!(finding["start"], 2 * passage.len() + 19, "{name}");
        assert_eq!(finding["column"], text.chars().count() + 14, "{name}");
        home.run(&["check", name]).prints(text);
        home.run(&["check", "--fix", name]).expect(0);
        assert_eq!(fs::read(path).unwrap(), stored(passage, RIGHT), "{name}");
    }
}

#[test]
fn a_file_that_fits_no_code_page_is_named_and_left_alone() {
    let home = Home::new();
    // GBK, with the last character cut in half.
    let cut = b"\xB4\xF2\xBF\xAA\xCE\xC4\xBC\xFE\xB2\xA2\xB1\xA3\xB4\xE6\xB4.\n\n";
    let bytes = [cut, WRONG.as_bytes()].concat();
    let path = home.write("a.md", &bytes);
    home.run(&["check", "--fix"]).expect(0).says("a.md: skipped, as its encoding is unknown");
    assert_eq!(fs::read(path).unwrap(), bytes);
}

#[test]
fn folders_are_walked_as_ripgrep_does() {
    let home = repository();
    for name in ["b.md", "a/z.txt", ".hidden/a.md", "built/a.md", "draft.md", "data.xyz"] {
        home.write(name, WRONG);
    }
    home.write(".gitignore", "built/\n");
    home.write(".ignore", "draft.md\n");
    home.write("picture.txt", [b"\0\x01\x02", WRONG.as_bytes()].concat());
    symlink(".", home.project().join("loop")).unwrap();
    symlink("b.md", home.project().join("link.md")).unwrap();

    assert_eq!(places(&home, &[]), ["a/z.txt:1:10", "b.md:1:10"]);
    home.run(&["check"]).says("picture.txt: skipped as binary").says("Skipped 1 binary file");
    assert_eq!(places(&home, &["--hidden"])[0], ".hidden/a.md:1:10");
    assert_eq!(places(&home, &["--no-ignore"]).len(), 4);
    assert_eq!(places(&home, &["link.md", "built/a.md"]), ["built/a.md:1:10", "link.md:1:10"]);
    assert_eq!(places(&home, &["b.md", "./b.md", "."]).len(), 2);
}

#[test]
fn everything_but_one_folder_can_be_excluded() {
    let home = Home::new();
    home.write("gramd.toml", "exclude = ['/*', '!/docs']");
    for name in ["a.md", "docs/deep/a.md", "src/a.md"] {
        home.write(name, WRONG);
    }
    assert_eq!(places(&home, &[]), ["docs/deep/a.md:1:10"]);
}

#[test]
fn a_named_file_is_read_by_its_name_its_first_line_or_a_flag() {
    let home = Home::new();
    home.write("letter", WRONG);
    home.write("tool", format!("#!/usr/bin/env python3\nadress = 1\n# {WRONG}"));
    home.write("notes.xyz", WRONG);
    assert_eq!(places(&home, &["letter", "tool"]), ["letter:1:10", "tool:3:12"]);
    home.run(&["check", "notes.xyz"]).expect(0).says("notes.xyz: skipped");
    assert_eq!(places(&home, &["--as", "text", "notes.xyz"]), ["notes.xyz:1:10"]);
}

#[test]
fn standard_input_takes_its_format_and_settings_from_its_name() {
    let home = Home::new();
    home.write("gramd.toml", "exclude = ['vendor/']");
    let text = format!("<p title='recieve'>{WRONG}</p>");
    let check = |args: &[&str], text: &str| {
        places_in(&home.run_with_input(&[&["check", "--format", "json"], args].concat(), text))
    };
    assert_eq!(check(&["-"], WRONG), ["-:1:10"]);
    assert_eq!(check(&["-", "--stdin-name", "new/a.html"], &text), ["new/a.html:1:29"]);
    assert!(check(&["--stdin-name", "vendor/a.html"], &text).is_empty());
}

#[test]
fn a_file_that_cannot_be_checked_is_named_and_stops_no_other() {
    let home = Home::new();
    home.write("a.md", WRONG);
    home.write("huge.txt", vec![b' '; (32 << 20) + 1]);
    symlink("nowhere", home.project().join("broken.md")).unwrap();
    let run = home.run(&["check", "--format", "json", "broken.md", "huge.txt", "a.md"]).expect(2);
    assert_eq!(places_in(&run), ["a.md:1:10"]);
    assert_says(&run.stderr, "broken.md: No such file");
    assert_says(&run.stderr, "huge.txt: over the document size limit of 32 MiB");
    assert_says(&run.stderr, "The check is incomplete: 2 errors");
}

#[test]
fn many_files_under_mixed_settings_come_out_in_order() {
    let home = Home::new();
    home.write("gramd.toml", "[[overrides]]\npaths = ['*7.md']\nchecks.spell = false");
    let names: Vec<_> = (0..4200).map(|number| format!("{number:04}.md")).collect();
    for name in &names {
        home.write(name, WRONG);
    }
    let reported = names.iter().filter(|name| !name.ends_with("7.md"));
    assert_eq!(places(&home, &[]), reported.map(|name| format!("{name}:1:10")).collect::<Vec<_>>());
}
