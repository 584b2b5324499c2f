//! `--stale`.

use super::*;

fn stale(home: &Home, args: &[&str]) -> Vec<String> {
    let run = home.run(&[&["check", "--stale"], args].concat());
    let lines: Vec<_> = run.stdout.lines().map(|line| line.replace(" hides nothing", "")).collect();
    run.expect(i32::from(!lines.is_empty()));
    lines
}

#[test]
fn words_and_patterns_that_hide_nothing_are_listed() {
    let home = Home::new();
    let settings = "words = [\n'recieve',\n'server',\n'adress book',\n'adress line',\n]
word-files = ['list']\nignore-patterns = ['^Error: .*', 'message']";
    home.write("gramd.toml", settings);
    home.write("list", "# Names\r\nzorvikqux\r\nenviroment\r\n");
    home.write("a.md", format!("{FINE}\nThey recieve the data.\n\nError: it is a error.\n"));
    home.write(
        "docs/b.md",
        "Open the\nadress book in this enviroment.\n\nWe keep the zorvikqux here.\n",
    );
    let always = [
        "gramd.toml:3: the word “server”",
        "gramd.toml:5: the word “adress line”",
        "gramd.toml:8: the pattern “message”",
    ];
    assert_eq!(stale(&home, &[]), [&always[..], &["list:2: the word “zorvikqux”"]].concat());
    assert_eq!(stale(&home, &["--level", "picky"]), always);
    // The rest of the project may need them.
    assert!(stale(&home, &["docs", "a.md"]).is_empty());
}

#[test]
fn switches_and_entries_of_the_baseline_that_hide_nothing_are_listed() {
    let home = Home::new();
    home.write("old.md", format!("{WRONG}\nThe adress is on the next page.\n"));
    home.run(&["check", "--update-baseline"]).expect(0);
    home.write("old.md", WRONG);
    let page = format!(
        "<!-- gramd: disable -->\n{FINE}<!-- gramd: enable -->\n
<!-- gramd: disable-next-line grammar -->\n{WRONG}\n<!-- gramd: disable-next-line spell -->\n{WRONG}
<!-- gramd: disable -->\n{WRONG}"
    );
    home.write("a.md", format!("\u{feff}{}", page.replace('\n', "\r\n")));
    let run = home.run(&["check", "--stale", "--format", "json"]).expect(1);
    let found: Vec<_> =
        run.json_lines().iter().map(|it| format!("{} {}", it["kind"], it["text"])).collect();
    let expected = [
        r#""baseline" "old.md: The [adress] is on the next""#,
        r#""switch" "gramd: disable""#,
        r#""switch" "gramd: disable-next-line grammar""#,
    ];
    assert_eq!(found, expected);
    assert_eq!(stale(&home, &["a.md"])[1], "a.md:5: the switch “gramd: disable-next-line grammar”");
}

#[test]
fn nothing_is_called_stale_after_an_incomplete_check() {
    let home = Home::new();
    home.write("gramd.toml", "words = ['recieve']");
    home.write("docs/gramd.toml", "broken");
    home.write("docs/a.md", WRONG);
    assert_eq!(home.run(&["check", "--stale"]).expect(2).stdout, "");
}
