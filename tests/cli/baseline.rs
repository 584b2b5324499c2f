//! The baseline: `--update-baseline`, `gramd ignore`, and what their entries hide.

use super::*;

const FILE: &str = ".gramd-baseline";
const HEADER: &str = "# gramd baseline, version 1\n";
const LONG: &str = "When the job is done, you will recieve a message from the server.\n";
const OTHER: &str = "They recieve a reply.\n";

fn accepting(files: &[(&str, &str)]) -> Home {
    let home = repository();
    files.iter().for_each(|(name, text)| stage(&home, name, text));
    update(&home, &[]);
    assert!(places(&home, &[]).is_empty());
    home
}

fn update(home: &Home, args: &[&str]) {
    assert_eq!(home.run(&[&["check", "--update-baseline"], args].concat()).expect(0).stdout, "");
}

fn entries(home: &Home) -> Vec<String> {
    let is_entry = |line: &&str| !line.is_empty() && !line.starts_with('#');
    home.read(FILE).lines().filter(is_entry).map(str::to_owned).collect()
}

#[test]
fn the_first_format_opens_for_ever() {
    let home = repository();
    home.write("docs/100% a.md", include_str!("../fixtures/baseline-v1/page.md.wrong"));
    let stored = include_str!("../fixtures/baseline-v1/baseline.tsv");
    assert_eq!(places(&home, &[]).len(), 6);
    let windows = format!("\u{feff}{}", stored.trim_end().replace('\n', "\r\n"));
    for form in [stored.into(), utf16(&windows, u16::to_le_bytes), windows.into_bytes()] {
        home.write(FILE, form);
        assert_eq!(places(&home, &[]), ["docs/100% a.md:6:8"]);
    }
    update(&home, &[]);
    let written = home.read(FILE);
    assert!(stored.lines().all(|line| written.contains(&format!("{line}\r\n"))), "{written}");
    assert_eq!(entries(&home).len(), 6);
}

#[test]
fn accepted_findings_are_counted_and_never_fixed() {
    let home = accepting(&[("b.md", WRONG), ("a/c.md", OTHER)]);
    assert_eq!(
        entries(&home),
        ["a/c.md\tThey [recieve] a reply", "b.md\tYou will [recieve] a message"]
    );
    assert!(home.read(FILE).starts_with(HEADER));
    home.run(&["check", "--fix"]).expect(0).says("The baseline hides 2 findings.");
    assert_eq!(home.read("b.md"), WRONG);
    assert_eq!(places(&home, &["--no-baseline"]).len(), 2);
    run_in(&home, "a", &["check"]).expect(0);
    home.run(&["check", "--hidden", "--as", "text"]).expect(0);
    for name in [&["--stdin-name", "b.md"][..], &[]] {
        home.run_with_input(&[&["check", "-"], name].concat(), WRONG).expect(0);
    }
    home.run_with_input(&["check", "-", "--stdin-name", "new.md"], WRONG).expect(1);
}

#[test]
fn an_entry_survives_moving_rewrapping_and_small_edits() {
    let comment = |text: &str| text.lines().map(|line| format!("// {line}\n")).collect::<String>();
    let home = accepting(&[("a.md", &format!("{LONG}\n{FINE}")), ("a.rs", &comment(LONG))]);
    for text in [
        format!("{FINE}{FINE}{LONG}"),
        LONG.replace(" recieve a ", "\nrecieve a\n"),
        LONG.replace("message", "**message**"),
        LONG.replace("a message", "one message"),
    ] {
        home.write("a.md", text.replace('\n', "\r\n"));
        home.write("a.rs", format!("fn a() {{}}\n{}fn b() {{}}\n", comment(&text)));
        assert!(places(&home, &[]).is_empty(), "{text}");
    }
}

#[test]
fn an_entry_follows_its_text_to_one_other_file() {
    let home = accepting(&[("a.md", &format!("{LONG}\n{WRONG}"))]);
    home.write("b.md", LONG);
    assert_eq!(places(&home, &[]), ["b.md:1:32"]);
    home.write("a.md", format!("{}\n{WRONG}", LONG.replace("recieve", "get")));
    assert_eq!(places(&home, &[]), ["b.md:1:32"]);
    home.write("a.md", WRONG);
    assert!(places(&home, &[]).is_empty());

    git(&home, &["mv", "a.md", "c.md"]);
    assert!(places(&home, &["c.md"]).is_empty());
    home.write("d.md", WRONG);
    assert_eq!(places(&home, &[]), ["d.md:1:10"]);
    update(&home, &["b.md", "c.md"]);
    assert_eq!(entries(&home).iter().map(|it| &it[..4]).collect::<Vec<_>>(), ["b.md", "c.md"]);
}

#[test]
fn an_entry_hides_no_new_mistake() {
    let home = accepting(&[("a.md", WRONG)]);
    commit(&home);
    for (text, new) in [
        (format!("{OTHER}\n{WRONG}"), "a.md:1:6"),
        (format!("{WRONG}\n{WRONG}"), "a.md:3:10"),
        (format!("{RIGHT}\nYou will recieve a reply.\n"), "a.md:3:10"),
        (WRONG.replace("message", "mesage"), "a.md:1:20"),
    ] {
        stage(&home, "a.md", &text);
        assert!(places(&home, &[]).contains(&new.into()), "{text}");
        assert!(places(&home, &["--staged"]).contains(&new.into()), "{text}");
    }
    stage(&home, "a.md", format!("{FINE}{WRONG}\n{FINE}\n{WRONG}"));
    assert_eq!(places(&home, &["--staged"]), ["a.md:2:10"]);
}

#[test]
fn an_entry_holds_when_another_model_marks_other_words() {
    let home = repository();
    home.write("a.md", "It can used to read any file.\n");
    for (quote, left) in [
        ("It [can] used to read any", 0),
        ("It [can used to] read any file", 0),
        ("It can used to read [any] file", 1),
        ("can used to read [any] file", 0),
        ("used to read any [file]", 1),
    ] {
        home.write(FILE, format!("{HEADER}a.md\t{quote}\n"));
        assert_eq!(places(&home, &[]).len(), left, "{quote}");
        update(&home, &[]);
        assert_eq!(entries(&home) == [format!("a.md\t{quote}")], left == 0, "{quote}");
    }
}

#[test]
fn updating_drops_stale_entries_and_leaves_those_of_unchecked_paths() {
    let files =
        [("in/a.md", WRONG), ("in/gone.md", LONG), ("out/b.md", OTHER), ("out/c.md", OTHER)];
    let home = accepting(&files);
    commit(&home);
    let all = entries(&home);
    home.write("in/a.md", RIGHT);
    home.write("out/b.md", RIGHT);
    git(&home, &["rm", "--quiet", "in/gone.md", "out/c.md"]);
    home.run(&["check", "--update-baseline", "in", "missing.md"]).expect(2).says("not changed");
    assert_eq!(entries(&home), all);
    run_in(&home, "in", &["check", "--update-baseline"]).expect(0).says("2 dropped");
    assert_eq!(entries(&home), all[2..]);

    git(&home, &["reset", "--quiet", "--hard"]);
    git(&home, &["sparse-checkout", "set", "in"]);
    update(&home, &[]);
    assert_eq!(entries(&home), all);
}

#[test]
fn a_committed_baseline_does_not_make_a_term_of_what_it_quotes() {
    let home = repository();
    let quotes = ["b", "c", "d", "e"].map(|name| format!("{name}.md\tthe [configurqtion]\n"));
    home.write(FILE, HEADER.to_owned() + &quotes.concat());
    stage(&home, "a.md", "The server reads the configurqtion of the user.\n");
    git(&home, &["add", FILE]);
    commit(&home);
    assert_eq!(places(&home, &["--no-baseline"]), ["a.md:1:22"]);
}

#[test]
fn branches_merge_and_an_update_resolves_a_conflict() {
    let home = accepting(&[("a.md", &format!("{WRONG}\n{LONG}")), ("b.md", OTHER)]);
    let change = |branch: &[&str], name: &str, text: &str| {
        git(&home, &[&["checkout", "--quiet"], branch].concat());
        home.write(name, text);
        update(&home, &[]);
        git(&home, &["add", "--all"]);
        commit(&home);
    };
    change(&["-B", "main"], "b.md", OTHER);
    change(&["-b", "side"], "a.md", WRONG);
    change(&["main"], "b.md", WRONG);
    git(&home, &["merge", "--quiet", "--no-edit", "side"]);
    change(&["-B", "side"], "c.md", OTHER);
    change(&["main"], "d.md", LONG);
    try_git(&home, &["merge", "side"]).expect(1);
    home.run(&["check"]).expect(2).says("has a merge conflict");
    update(&home, &["a.md"]);
    assert_eq!((places(&home, &[]).len(), entries(&home).len()), (0, 4));
}

#[test]
fn a_broken_baseline_fails_the_check_and_is_kept() {
    let home = repository();
    home.write("a.md", WRONG);
    for (text, cause) in [
        ("# gramd baseline, version 2\nanything".to_owned(), "has version 2"),
        ("a.md\t[a]".to_owned(), ":1: expected `# gramd baseline"),
        (format!("{HEADER}a.md [a]"), ":2: expected a path, a tab"),
        (format!("{HEADER}\na.md\ta ]b["), ":3: the quote needs"),
        (format!("{HEADER}../a.md\t[a]"), ":2: the path must lead down"),
        (format!("{HEADER}a.md\t[a]\t3 of 2"), ":2: after the quote"),
    ] {
        home.write(FILE, &text);
        for args in [["check", "--fix"], ["check", "--update-baseline"], ["ignore", "a.md:1"]] {
            home.run(&args).expect(2).says(cause);
        }
        assert_eq!((home.read(FILE), home.read("a.md")), (text, WRONG.into()));
        assert_eq!(places(&home, &["--no-baseline"]), ["a.md:1:10"]);
    }
}

#[test]
fn ignore_accepts_exactly_one_place() {
    let home = Home::new();
    let text = format!("{WRONG}\n{WRONG}\nOpen teh file and recieve a reply.\n");
    home.write("docs/a:1.md", &text);
    home.run(&["ignore", "docs/a:1.md:3", "docs/a:1.md:2"])
        .expect(2)
        .says(":2: gramd finds nothing");
    assert!(!home.project().join(FILE).exists());
    home.run(&["ignore", "docs/a:1.md:3", "docs/a:1.md:5:21:"]).expect(0).says("2 new");
    assert_eq!(places(&home, &[]), ["docs/a:1.md:1:10", "docs/a:1.md:5:6"]);
    run_in(&home, "docs", &["ignore", "a:1.md:5"]).expect(0).says("1 new");
    assert_eq!(places(&home, &[]), ["docs/a:1.md:1:10"]);
    assert_eq!(home.read("docs/a:1.md"), text);
    home.run(&["ignore", "docs"]).expect(2).says("a path and a line");
}

#[test]
fn an_ignored_finding_stays_so_for_as_long_as_its_text() {
    let home = repository();
    home.write("a.md", "The zqxvorbling is in the box.\n");
    home.run(&["ignore", "a.md:1:5"]).expect(0);
    update(&home, &[]);
    assert!(places(&home, &["--level", "picky"]).is_empty());
    home.write("a.md", FINE);
    update(&home, &[]);
    assert!(entries(&home).is_empty());
}

#[test]
fn the_line_in_a_refusal_lets_the_commit_pass() {
    let home = repository();
    home.run(&["hook", "install"]).expect(0);
    for (name, unstaged) in [("docs/it's.md", ""), ("-b.md", "More.\n\n")] {
        stage(&home, name, WRONG);
        home.write(name, format!("{unstaged}{WRONG}"));
        let said = try_git(&home, &["commit", "--message", "Add a page"]).expect(1).stderr;
        let command = said.lines().find_map(|line| Some(&line[line.find("gramd ignore")?..]));
        home.shell(&format!("cd docs; {}", command.unwrap())).expect(0);
        git(&home, &["commit", "--message", "Add a page"]);
    }
}

#[test]
fn an_answer_ignores_a_finding_beside_one_that_is_fixed() {
    let home = Home::new();
    home.write("a.md", "Open teh adress book.\n");
    home.run_with_input(&["check", "--interactive"], "f\ni\n").expect(0).says("[i]gnore");
    assert_eq!(entries(&home), ["a.md\tOpen the [adress] book\tignored"]);
    assert!(places(&home, &[]).is_empty());
}
