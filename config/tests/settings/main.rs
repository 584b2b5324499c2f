//! Settings files on a real disk.

mod other_tools;

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::sync::Arc;

use gramd_config::{Resolver, Scope};
use gramd_protocol::{Dialect, Level, Settings};
use serde_json::json;

/// A folder with the user's settings in `user/` and a repository in `project/`.
struct Disk(tempfile::TempDir);

impl Disk {
    fn with(files: &[(&str, &str)]) -> Self {
        let disk = Self(tempfile::tempdir().unwrap());
        disk.write("project/.git/config", "secret");
        files.iter().for_each(|(name, text)| disk.write(name, text));
        disk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn resolver(&self) -> Resolver {
        Resolver::new(self.path("user/gramd.toml"))
    }

    fn settings(&self, document: &str) -> Arc<Settings> {
        self.resolver().settings_for(&self.path(document)).unwrap()
    }

    /// The error that this project file gives, from its line number on.
    fn error(&self, text: &str) -> String {
        self.write("project/gramd.toml", text);
        let error = self.resolver().settings_for(&self.path("project/a.md")).unwrap_err();
        format!("{}: {}", error.line.unwrap(), error.message)
    }

    fn add(&self, word: &str) -> gramd_config::Result<PathBuf> {
        self.resolver().add_word(Scope::Project, &self.path("project/docs/a.md"), word)
    }
}

#[test]
fn values_replace_and_lists_add_from_the_user_down_to_the_override() {
    let disk = Disk::with(&[
        ("gramd.toml", "words = ['above-the-repository']"),
        ("user/gramd.toml", "level = 'picky'\ndialect = 'gb'\nwords = ['a']\nphrases = ['x']"),
        ("project/gramd.toml", "dialect = 'us'\nchecks.spell.threshold = 0.5\nwords = ['b']"),
        (
            "project/docs/gramd.toml",
            "checks.spell = false\nplugins.wildcard = { top = 0x10, rules = [{ pattern = 'y' }] }
             [[overrides]]\npaths = ['./old/*.md']\nlevel = 'default'\nwords = ['c']",
        ),
    ]);
    let settings = disk.settings("project/docs/old/a.md");
    assert_eq!((settings.level, settings.dialect), (Level::Default, Dialect::Us));
    assert_eq!(settings.words, ["a", "b", "c"]);
    let spell = &settings.checks["spell"];
    assert_eq!((spell.enabled, spell.threshold), (Some(false), Some(0.5)));
    let wildcard = json!({ "top": 16, "rules": [{ "pattern": "y" }] });
    assert_eq!(settings.phrases, [json!({ "pattern": "x" })]);
    assert_eq!(settings.options["wildcard"], wildcard);
    assert_eq!(disk.settings("project/docs/a.md").level, Level::Picky);
    assert_eq!(disk.resolver().files_in_force(&disk.path("project/docs/a.md")).len(), 3);
}

#[test]
fn exclusions_are_patterns_that_a_nearer_file_cannot_undo() {
    let disk = Disk::with(&[
        ("user/gramd.toml", "exclude = ['project/', '*.tex']"),
        ("project/gramd.toml", "exclude = ['vendor/', '/top.md', '*.txt', '!keep.txt']"),
        ("project/vendor/gramd.toml", "exclude = ['!a.md']"),
        ("project/vendor/deep/gramd.toml", "broken"),
    ]);
    symlink("project/vendor", disk.path("shortcut")).unwrap();
    let excluded = |name: &str| disk.resolver().is_excluded(&disk.path("project").join(name));
    for name in
        ["vendor/a.md", "vendor/deep/a.md", "top.md", "x/a.txt", "a.tex", "../shortcut/a.md"]
    {
        assert!(excluded(name), "{name}");
    }
    for name in ["a.md", "x/top.md", "keep.txt", "vendor.md", "vendor/../a.md"] {
        assert!(!excluded(name), "{name}");
    }
}

#[test]
fn each_mistake_is_named_with_its_line() {
    let disk = Disk::with(&[]);
    for (text, expected) in [
        ("\nword_files = []", "2: unknown key `word_files`; the nearest valid key is `word-files`"),
        (
            "[checks.spell]\ntreshold = 1",
            "2: unknown key `treshold`; the nearest valid key is `threshold`",
        ),
        ("[[overrides]]\npath = []", "2: unknown key `path`; the nearest valid key is `paths`"),
        (
            "[[phrases]]\npatern = 'a'",
            "2: unknown key `patern`; the nearest valid key is `pattern`",
        ),
        ("[checks]\nwords = ['a']", "2: `words` belongs above the first [table] of the file"),
        ("[[overrides]]\nlevel = 'picky'", "1: an override needs `paths`"),
        ("level = 'loud'", "1: `level` takes \"default\" or \"picky\""),
        ("words = 'a'", "1: `words` takes a list in [brackets]"),
        ("words = [\n'a',\n3]", "3: `words` takes text in quotes"),
        ("checks.spell.threshold = 80", "1: `threshold` takes a number from 0 to 1"),
        ("confusions = ['a', 'b']", "1: `confusions` takes sets of two or more words"),
        ("confusions = [['a']]", "1: `confusions` takes sets of two or more words"),
        ("phrases = [{ pattern = 'a', judge = true }]", "1: `judge = true` needs a `replacement`"),
        ("languages.german = 'x'", "1: `german` is not a language code"),
        ("exclude = ['[z-a]']", "1: error parsing glob"),
        ("use-plugins = ['./evil.so']", "1: \"./evil.so\" is not a plugin's name"),
        ("[plugins.'../evil']", "1: \"../evil\" is not a plugin's name"),
        ("\r\rwords = [", "3: unclosed array"),
    ] {
        let error = disk.error(text);
        assert!(error.starts_with(expected), "{text:?} gives {error:?}");
    }
}

#[test]
fn a_project_names_no_file_outside_itself_but_the_user_may() {
    let disk = Disk::with(&[("private", "secret"), ("project/names", "inside")]);
    symlink("../private", disk.path("project/link")).unwrap();
    let absolute = disk.path("private");
    for name in ["../private", "../missing", "link", ".git/config", ".", absolute.to_str().unwrap()]
    {
        for key in ["word-files = ['@']", "index = '@'", "layers = ['@']", "languages.de = '@'"] {
            let error = disk.error(&key.replace('@', name));
            assert!(
                error.starts_with(&format!("1: \"{name}\" is not a file in this project")),
                "{error}"
            );
        }
    }
    disk.write("project/gramd.toml", "");
    disk.write("project/docs/gramd.toml", "word-files = ['../names']");
    disk.write("user/gramd.toml", "word-files = ['../private']");
    assert_eq!(disk.settings("project/docs/a.md").words, ["secret", "inside"]);
}

#[test]
fn a_settings_file_that_links_out_of_the_project_is_neither_read_nor_written() {
    let disk = Disk::with(&[("private", "secret = 1")]);
    symlink("../private", disk.path("project/gramd.toml")).unwrap();
    let error = disk.add("word").unwrap_err().to_string();
    assert!(error.ends_with("neither a file nor a link to a file in this project"), "{error}");
    assert_eq!(fs::read_to_string(disk.path("private")).unwrap(), "secret = 1");
}

#[test]
fn adding_a_word_keeps_comments_and_layout() {
    let disk = Disk::with(&[]);
    for (before, after) in [
        ("words = ['a'] # ours\n", "words = ['a', \"new\"] # ours\n"),
        ("words = ['new']\n", "words = ['new']\n"),
        ("words = [\n  'a', # one\n]\n", "words = [\n  'a', # one\n  \"new\",\n]\n"),
        ("words = [\n  'a' # one\n]\n", "words = [\n  'a', # one\n  \"new\",\n]\n"),
        ("# top\n[checks]\nspell = true\n", "words = [\"new\"]\n# top\n[checks]\nspell = true\n"),
        ("\u{feff}# top\r\nwords = []\r\n", "\u{feff}# top\r\nwords = [\"new\"]\r\n"),
    ] {
        disk.write("project/gramd.toml", before);
        assert_eq!(fs::read_to_string(disk.add("new").unwrap()).unwrap(), after);
    }
    assert!(disk.add("two\nlines").is_err() && disk.add("# note").is_err());
}

#[test]
fn a_word_list_is_read_and_extended_in_its_own_encoding() {
    let disk = Disk::with(&[("project/gramd.toml", "word-files = ['names']")]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    disk.write("project/names", utf16("\u{feff}# Names\r\n\r\n  Zoë \r\nC# # a language"));
    let list = disk.add("Zorvik").unwrap();
    assert_eq!(disk.settings("project/a.md").words, ["Zoë", "C#", "Zorvik"]);
    assert!(fs::read(list).unwrap().ends_with(&utf16("language\r\nZorvik\r\n")));
}

#[test]
fn words_added_at_once_all_land_at_the_top_of_the_repository() {
    let disk = Disk::with(&[]);
    std::thread::scope(|scope| {
        for number in 0..8 {
            let disk = &disk;
            scope.spawn(move || disk.add(&format!("word{number}")).unwrap());
        }
    });
    assert_eq!(disk.settings("project/a.md").words.len(), 8);
}
