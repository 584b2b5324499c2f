//! The settings of codespell, and the flags that pre-commit passes to it.
//!
//! Of the files that set an option, only one counts. The flags add to that.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::Path;

use gramd_protocol::Within;
use serde_json::Value;

use super::glob::{self, Syntax};
use super::ini::{Flavour, Ini};
use super::syntax::{self, list, strings};
use super::{Import, Place, entries};
use crate::file::File;
use crate::patterns::Patterns;
use crate::{Result, text};

/// The options that matter, each with its short flag.
const OPTIONS: [(&str, Option<&str>); 8] = [
    ("ignore-words-list", Some("-L")),
    ("ignore-words", Some("-I")),
    ("skip", Some("-S")),
    ("exclude-file", Some("-x")),
    ("ignore-regex", None),
    ("ignore-multiline-regex", None),
    ("config", None),
    ("toml", None),
];

/// Names and values.
type Options = Vec<(String, String)>;

/// The options that a file of higher rank has set.
type Settled = RefCell<BTreeSet<String>>;

pub(super) fn load(place: &Place) -> Vec<File> {
    let settled = &Settled::default();
    let read = |import: &mut Import, text: &str| {
        let options = unsettled(options_in(&import.path, text)?, settled);
        apply(import, &options, &[]);
        Ok(())
    };
    let files = [
        place.shared_file(".pre-commit-config.yaml", "codespell", &|import, text| {
            read_pre_commit(import, text, settled)
        }),
        place.own_file(".codespellrc", &read),
        place.shared_file("setup.cfg", "codespell", &read),
        place.shared_file("pyproject.toml", "codespell", &read),
    ];
    files.into_iter().flatten().collect()
}

fn options_in(path: &Path, text: &str) -> Result<Options> {
    if path.extension().is_some_and(|extension| extension == "toml") {
        let root = syntax::parse(path, text)?;
        let table = root["tool"]["codespell"].as_object().into_iter().flatten();
        let joined = |value| Vec::from_iter(strings(value)).join(",");
        return Ok(table.map(|(key, value)| (key.clone(), joined(value))).collect());
    }
    let ini = Ini::parse(path, text, Flavour::Python)?;
    let entries = ini.section("codespell").into_iter().flat_map(|section| &section.entries);
    Ok(entries.map(|(key, value)| (key.to_lowercase(), value.clone())).collect())
}

fn unsettled(mut options: Options, settled: &Settled) -> Options {
    options.retain(|(name, _)| settled.borrow_mut().insert(name.clone()));
    options
}

fn read_pre_commit(import: &mut Import, text: &str, settled: &Settled) -> Result<()> {
    let root = syntax::parse(&import.path, text)?;
    let hooks = list(&root["repos"]).flat_map(|repository| list(&repository["hooks"]));
    let hooks: Vec<_> = hooks.filter(|hook| hook["id"] == "codespell").collect();
    let mut options: Options = hooks.iter().flat_map(|hook| flags(&hook["args"])).collect();
    for (_, name) in options.clone().iter().filter(|(name, _)| name == "config" || name == "toml") {
        if let Some((path, text)) = import.named_file(&import.top.clone(), name) {
            options.extend(unsettled(options_in(&path, &text)?, settled));
        }
    }
    // Where there are several hooks, one may check what another excludes.
    let excluded =
        if let [hook] = hooks[..] { strings(&hook["exclude"]).collect() } else { vec![] };
    apply(import, &options, &excluded);
    Ok(())
}

fn flags(args: &Value) -> Options {
    let (mut args, mut options) = (strings(args), Options::new());
    while let Some(arg) = args.next() {
        let (flag, attached) = match arg.strip_prefix("--") {
            Some(long) => long.split_once('=').unwrap_or((long, "")),
            None => arg.split_at_checked(2).unwrap_or_default(),
        };
        if let Some((name, _)) = OPTIONS.iter().find(|it| flag == it.0 || Some(flag) == it.1) {
            let value = if attached.is_empty() { args.next() } else { Some(attached) };
            options
                .push(((*name).into(), value.unwrap_or_default().trim_start_matches('=').into()));
        }
    }
    options
}

/// `excluded` holds pre-commit's regular expressions for paths.
fn apply(import: &mut Import, options: &Options, excluded: &[&str]) {
    let values = |wanted: &'static str| {
        options.iter().filter(move |(name, _)| name == wanted).map(|(_, value)| value.as_str())
    };
    let items = |wanted| values(wanted).flat_map(entries::items);
    let top = import.top.clone();
    let mut texts = |option| -> Vec<_> {
        items(option).filter_map(|name| Some(import.named_file(&top, name)?.1)).collect()
    };
    let (lists, lines) = (texts("ignore-words"), texts("exclude-file"));

    // A word with a capital passes only as it is written.
    let words = items("ignore-words-list").chain(lists.iter().flat_map(|it| text::entries(it)));
    let (cased, plain): (Vec<_>, Vec<_>) = words.partition(|word| {
        word.contains(char::is_uppercase) && word.chars().all(char::is_alphabetic)
    });
    let accepted = &mut import.accepted;
    accepted.words.extend(plain.into_iter().map(str::to_owned));
    accepted.ignore_exactly(cased, Within::Word);

    let lines = lines.iter().flat_map(|text| text.lines()).map(str::trim_end);
    accepted.ignore_exactly(lines.filter(|line| !line.is_empty()), Within::Line);
    for regex in values("ignore-regex") {
        accepted.ignore(entries::translated(regex, false), Within::Line);
    }
    for regex in values("ignore-multiline-regex") {
        accepted.ignore(format!("(?s-m){}", entries::translated(regex, false)), Within::Text);
    }
    skip(import, &Vec::from_iter(items("skip")), excluded);
}

/// codespell tries a glob on the name and the path of each file and folder. The path starts with
/// `./` in a run on the whole project, and does not where a hook passes it.
fn skip(import: &mut Import, globs: &[&str], excluded: &[&str]) {
    if globs.is_empty() && excluded.is_empty() {
        return;
    }
    let expression = |glob: &&str| glob::expression(glob.trim_end_matches('/'), Syntax::Loose);
    let plain = import.paths(globs.iter().map(expression));
    let may_start_with_dot = |glob: &&&str| glob.starts_with("./") || glob.starts_with('*');
    let dotted = import.paths(globs.iter().filter(may_start_with_dot).map(expression));
    let by_hook = import
        .paths(excluded.iter().map(|it| format!(".*(?:{}).*", entries::translated(it, false))));
    import.exclude = Patterns::test(move |path, is_folder| {
        let mut ancestors = path.match_indices('/').map(|(end, _)| &path[..end]).chain([path]);
        let is_skipped = |path: &str| {
            plain.matches(path)
                || path.rsplit_once('/').is_some_and(|(_, name)| plain.matches(name))
                || dotted.matches(&format!("./{path}"))
        };
        ancestors.any(is_skipped) || !is_folder && by_hook.matches(path)
    });
}
