//! The word lists and exclusions of typos, codespell, cspell and Vale.

use std::collections::BTreeSet;

use super::*;

/// A project with these files at its top.
fn project(files: &[(&str, &str)]) -> Disk {
    let disk = Disk::with(&[]);
    files.iter().for_each(|(name, text)| disk.write(&format!("project/{name}"), text));
    disk
}

impl Disk {
    /// The accepted words, in lower case and in order.
    fn words(&self, document: &str) -> String {
        let settings = self.settings(&format!("project/{document}"));
        let words: BTreeSet<_> = settings.words.iter().map(|word| word.to_lowercase()).collect();
        Vec::from_iter(words).join(" ")
    }

    fn warnings(&self) -> Vec<String> {
        let warnings = self.resolver().warnings(&self.path("project/a.md"));
        warnings.into_iter().map(|warning| warning.message).collect()
    }

    #[track_caller]
    fn assert_excludes(&self, excluded: &[&str], kept: &[&str]) {
        for name in excluded.iter().chain(kept) {
            let is_excluded = self.resolver().is_excluded(&self.path("project").join(name));
            assert_eq!(is_excluded, excluded.contains(name), "{name}");
        }
    }
}

#[test]
fn typos_is_read_from_each_of_its_files() {
    let settings = "[@files]\nextend-exclude = ['*.po', '/old']
        [@default.extend-words]\nser = 'ser'\nteh = 'the'\nbanned = ''
        [@type.rust.extend-words]\nflate = 'flate'
        [@type.logs]\nextend-glob = ['*.log.md']\ncheck-file = false";
    for (name, table) in [
        ("typos.toml", ""),
        ("_typos.toml", ""),
        (".typos.toml", ""),
        ("pyproject.toml", "tool.typos."),
        ("Cargo.toml", "workspace.metadata.typos."),
        ("Cargo.toml", "package.metadata.typos."),
    ] {
        let disk = project(&[(name, &settings.replace('@', table))]);
        assert_eq!(disk.words("docs/a.md"), "ser", "{name}");
        assert_eq!(disk.words("a.rs"), "flate ser", "{name}");
        disk.assert_excludes(&["x/de.po", "old/a.md", "a.log.md"], &["x/old/a.md", "a.md"]);
    }
}

#[test]
fn codespell_is_read_from_each_of_its_files() {
    let ini = "[metadata]\nname = x\n[codespell]\n# Ours.\nignore-words-list = ser,\n    hashi
Ignore-Words: lists/ours\nbuiltin = clear\nskip = *.po,./old,*/gen/*,\n  docs/*.txt,build";
    let skip = "*.po,./old,*/gen/*,docs/*.txt,build";
    let toml = format!(
        "[tool.codespell]\nignore-words-list = ['ser', 'hashi']\nignore-words = 'lists/ours'\nskip = '{skip}'"
    );
    let yaml = format!(
        "repos:\n- repo: x\n  hooks:\n  - id: other\n    args: [-L, no]\n  - id: codespell
    args: [-w, -L, ser, -Lhashi, --ignore-words=lists/ours, --skip, '{skip}']"
    );
    for (name, text) in [
        (".codespellrc", ini),
        ("setup.cfg", ini),
        ("pyproject.toml", &toml),
        (".pre-commit-config.yaml", &yaml),
    ] {
        let disk = project(&[(name, text), ("lists/ours", "# Names\r\nflate\r\n")]);
        assert_eq!(disk.words("a.md"), "flate hashi ser", "{name}");
        disk.assert_excludes(
            &["x/de.po", "old/a.md", "gen/a.md", "x/y/gen/z/a.md", "docs/x/a.txt", "x/build/a.md"],
            &["x/old/a.md", "a.txt", "docs/a.md"],
        );
    }
}

#[test]
fn cspell_is_read_from_each_of_its_files() {
    let json = r#"{ // Ours.
        "words": ["ser", "!banned",], /* More. */ "ignoreWords": ["Hashi"],
        "ignorePaths": ["old/**", { "glob": "*.po" }],
    }"#;
    let yaml =
        "words:\n  - ser\n  - '!banned'\nignoreWords: [Hashi]\nignorePaths: [old/**, '*.po']";
    let toml = "words = ['ser', 'Hashi']\nignorePaths = ['old/**', '*.po']";
    let package = format!("{{ \"name\": \"x\", \"cspell\": {json} }}");
    let editor =
        r#"{ "cSpell.words": ["ser", "Hashi"], "cSpell.ignorePaths": ["old/**", "*.po"] }"#;
    for (name, text) in [
        ("cspell.json", json),
        (".cSpell.json", json),
        ("cspell.config.jsonc", json),
        (".vscode/cspell.json", json),
        ("cspell.config.yaml", yaml),
        (".config/cspell.yml", yaml),
        ("cspell.config.toml", toml),
        ("package.json", &package),
        (".vscode/settings.json", editor),
    ] {
        let disk = project(&[(name, text)]);
        assert_eq!(disk.words("a.md"), "hashi ser", "{name}");
        disk.assert_excludes(&["old/x/a.md", "x/de.po"], &["a.md"]);
    }
}

#[test]
fn cspell_follows_imports_dictionaries_and_overrides() {
    let disk = project(&[
        (
            "cspell.json",
            r#"{ "import": ["@cspell/dict-de-de", "./more/shared.yaml"], "dictionaries": ["ours"],
                 "overrides": [{ "filename": "**/*.rs", "words": ["flate"] },
                               { "filename": ["old/**"], "enabled": false }] }"#,
        ),
        (
            "more/shared.yaml",
            "import: [shared.yaml]\ndictionaryDefinitions:
- { name: ours, path: ./ours.txt }\n- { name: unused, words: [never] }",
        ),
        ("more/ours.txt", "# Names\nHashi\n*ser*\npart+\n!banned\n"),
    ]);
    assert_eq!([disk.words("a.md"), disk.words("x/a.rs")], ["hashi ser", "flate hashi ser"]);
    disk.assert_excludes(&["old/a.md"], &["a.md"]);
    assert_eq!(disk.warnings(), [""; 0]);
    assert_eq!(disk.resolver().files_in_force(&disk.path("project/a.md")).len(), 3);
}

#[test]
fn vale_gives_its_vocabularies_and_the_paths_without_styles() {
    let disk = project(&[
        (
            ".vale.ini",
            "StylesPath = .github/styles\nVocab = New, Old, Absent\n
[*]\nBasedOnStyles =\n[*.{md,rst}]\nBasedOnStyles = Vale\n[old/*.md]\nBasedOnStyles =
[old/kept.md]\nBasedOnStyles = Vale\n[terms.md]\nBasedOnStyles =\nVale.Terms = YES",
        ),
        (
            ".github/styles/config/vocabularies/New/accept.txt",
            "# Names\n(?i)Hashi\n[Kk]ubelets?\\b\nRuby on Rails\npy.*\n(broken\n",
        ),
        (".github/styles/config/vocabularies/New/reject.txt", "banned"),
        (".github/styles/config/vocabularies/Unused/accept.txt", "never"),
        (".github/styles/Vocab/Old/accept.txt", "ser"),
        (".github/styles/config/ignore/x/more.txt", "flate"),
        (".github/styles/config/dictionaries/ours.dic", "1\nstem/S"),
        (".github/styles/config/dictionaries/en_US.dic", "1\nyour"),
    ]);
    assert_eq!(disk.words("a.md"), "flate hashi kubelet kubelets ruby on rails ser stem");
    disk.assert_excludes(&["old/a.md", "old/x/a.md"], &["a.md", "a.rs", "old/kept.md", "terms.md"]);
}

#[test]
fn the_hook_of_codespell_names_its_settings_and_excludes_paths() {
    let hook = "repos:\n- hooks:\n  - id: codespell\n    args: [--config, ci/spell.cfg]
    exclude: |\n      (?x)^(\n        old/.*|  # Frozen.\n        .*\\.txt\n      )$";
    let disk = project(&[
        (".pre-commit-config.yaml", hook),
        ("ci/spell.cfg", "[codespell]\nignore-words-list = ser"),
        (".codespellrc", "[codespell]\nignore-words-list = replaced"),
    ]);
    assert_eq!(disk.words("a.md"), "ser");
    disk.assert_excludes(&["old/a.md", "x/a.txt"], &["x/old/a.md"]);
}

#[test]
fn another_tool_can_switch_off_a_folder_but_not_the_whole_project() {
    for (name, text) in
        [("cspell.json", r#"{ "enabled": false }"#), ("typos.toml", "default.check-file = false")]
    {
        let disk = project(&[(name, text), (&format!("old/{name}"), text)]);
        disk.assert_excludes(&["old/a.md"], &["a.md"]);
    }
}

#[test]
fn other_tools_name_no_file_outside_the_project() {
    let disk = project(&[
        (".codespellrc", "[codespell]\nignore-words = ../private, ../missing, .git/config"),
        ("cspell.json", r#"{ "import": "../private.json" }"#),
        (".vale.ini", "StylesPath = ..\nVocab = Private"),
    ]);
    for name in ["private", "Vocab/Private/accept.txt", "config/ignore/a.txt"] {
        disk.write(name, "secret");
    }
    disk.write("private.json", r#"{ "words": ["secret"] }"#);
    disk.write("private.toml", "default.extend-words.secret = 'secret'");
    symlink("../private.toml", disk.path("project/typos.toml")).unwrap();
    assert_eq!(disk.words("a.md"), "");
    let outside = |name| format!("\"{name}\" is not a file in this project");
    assert_eq!(disk.warnings()[0], "neither a file nor a link to a file in this project");
    assert_eq!(
        disk.warnings()[1..],
        ["../private", "../missing", ".git/config", "../private.json"].map(outside)
    );
}

#[test]
fn a_broken_file_of_another_tool_is_a_warning_that_quotes_nothing() {
    let deep = "[".repeat(100_000);
    for (name, text) in [
        ("typos.toml", "secret secret"),
        (".codespellrc", "[secret"),
        ("cspell.json", "{ secret"),
        ("cspell.json", &deep),
        ("cspell.yaml", "words: [secret"),
        ("cspell.yaml", &"- ".repeat(100_000)),
        ("cspell.yaml", "ignorePaths: ['[z-a]']"),
        (".vale.ini", "\0\0\0secret"),
    ] {
        let disk = project(&[(name, text), ("gramd.toml", "words = ['ours']")]);
        let warnings = disk.warnings();
        assert!(warnings.len() == 1 && !warnings[0].contains("secret"), "{name}: {warnings:?}");
        assert_eq!(disk.words("a.md"), "ours");
    }
    let unrelated = project(&[("pyproject.toml", "broken"), ("package.json", "{}")]);
    assert!(unrelated.resolver().files_in_force(&unrelated.path("project/a.md")).is_empty());
}

#[test]
fn settings_choose_the_tools_and_new_words_never_go_to_their_files() {
    let disk = project(&[
        (".codespellrc", "[codespell]\nignore-words-list = ser"),
        ("docs/cspell.json", r#"{ "words": ["flate"] }"#),
    ]);
    assert_eq!([disk.words("a.md"), disk.words("docs/a.md")], ["ser", "flate ser"]);
    assert_eq!(disk.add("new").unwrap(), disk.path("project/gramd.toml"));
    disk.write("project/gramd.toml", "import-from = ['cspell']");
    assert_eq!(disk.words("docs/a.md"), "flate");
    assert!(disk.error("import-from = ['aspell']").contains("\"typos\" or \"codespell\""));
}
