//! The settings of codespell, and the flags that pre-commit passes to it. All of them add up.

use super::syntax::{self, list, strings};
use super::{Import, Place, entries};
use crate::Result;
use crate::file::File;

/// The options that matter, each with its short flag.
const OPTIONS: [(&str, &str); 3] =
    [("ignore-words-list", "-L"), ("ignore-words", "-I"), ("skip", "-S")];

pub(super) fn load(place: &Place) -> Vec<File> {
    let files = [
        place.own_file(".codespellrc", &read_ini),
        place.shared_file("setup.cfg", "codespell", &read_ini),
        place.shared_file("pyproject.toml", "codespell", &read_pyproject),
        place.shared_file(".pre-commit-config.yaml", "codespell", &read_pre_commit),
    ];
    files.into_iter().flatten().collect()
}

fn read_ini(import: &mut Import, text: &str) -> Result<()> {
    let ini = syntax::ini(&import.path, text)?;
    for (key, value) in ini.get_map_ref().get("codespell").into_iter().flatten() {
        apply(import, &key.to_lowercase(), value.as_deref().unwrap_or_default());
    }
    Ok(())
}

fn read_pyproject(import: &mut Import, text: &str) -> Result<()> {
    let root = syntax::parse(&import.path, text)?;
    for (option, _) in OPTIONS {
        strings(&root["tool"]["codespell"][option]).for_each(|value| apply(import, option, value));
    }
    Ok(())
}

fn read_pre_commit(import: &mut Import, text: &str) -> Result<()> {
    let root = syntax::parse(&import.path, text)?;
    let hooks = list(&root["repos"]).flat_map(|repository| list(&repository["hooks"]));
    for hook in hooks.filter(|hook| hook["id"] == "codespell") {
        let mut args = strings(&hook["args"]);
        while let Some(arg) = args.next() {
            let (flag, attached) = match arg.strip_prefix("--") {
                Some(long) => long.split_once('=').unwrap_or((long, "")),
                None => arg.split_at_checked(2).unwrap_or_default(),
            };
            if let Some((option, _)) = OPTIONS.iter().find(|it| flag == it.0 || flag == it.1) {
                let value = if attached.is_empty() { args.next() } else { Some(attached) };
                apply(import, option, value.unwrap_or_default().trim_start_matches('='));
            }
        }
    }
    Ok(())
}

fn apply(import: &mut Import, option: &str, value: &str) {
    for item in entries::items(value) {
        match option {
            "skip" => import.exclude.push(entries::from_loose_glob(item)),
            "ignore-words" => {
                let (_, text) = import.named_file(&import.folder(), item).unwrap_or_default();
                import.words.extend(entries::lines(&text).map(str::to_owned));
            }
            "ignore-words-list" => import.words.push(item.to_owned()),
            _ => {}
        }
    }
}
