//! Vale's vocabularies and ignore files, and the paths for which it is switched off.

use std::fs;

use super::{Import, Place, entries, syntax};
use crate::file::File;
use crate::{Result, allowed};

pub(super) fn load(place: &Place) -> Option<File> {
    let names = [".vale.ini", "_vale.ini", "vale.ini", ".vale", "_vale"];
    names.into_iter().find_map(|name| place.own_file(name, &read))
}

fn read(import: &mut Import, text: &str) -> Result<()> {
    let ini = syntax::ini(&import.path, text)?;
    let setting = |key| ini.get("default", key).unwrap_or_default();
    if let Some(styles) = entries::items(&setting("StylesPath")).next() {
        entries::items(&setting("Vocab")).for_each(|name| read_vocabulary(import, styles, name));
        read_ignore_files(import, styles);
    }

    // As in `.gitignore`, the last section that matches decides. But `[*]` with no style is only
    // a way to choose some formats, and gramd reads others than Vale does.
    for (glob, keys) in ini.get_map_ref().iter().filter(|(glob, _)| *glob != "*") {
        let Some(styles) = keys.get("BasedOnStyles") else { continue };
        let has_style = entries::items(styles.as_deref().unwrap_or_default()).next().is_some();
        let has_rule = keys.iter().any(|(key, value)| {
            key.contains('.') && !matches!(value.as_deref(), Some("NO" | "no" | "false"))
        });
        let pattern = entries::from_loose_glob(glob);
        import.exclude.push(if has_style || has_rule { format!("!{pattern}") } else { pattern });
    }
    Ok(())
}

/// A vocabulary may be absent until `vale sync` fetches it, or may only reject words.
fn read_vocabulary(import: &mut Import, styles: &str, name: &str) {
    let folder = import.folder();
    // Vale 3 moved the folder.
    for vocabularies in ["config/vocabularies", "Vocab"] {
        let list = format!("{styles}/{vocabularies}/{name}/accept.txt");
        if allowed::inside(&import.project, &folder.join(&list)).is_some() {
            let (_, text) = import.named_file(&folder, &list).unwrap_or_default();
            import.words.extend(entries::lines(&text).flat_map(entries::words_matching));
        }
    }
}

fn read_ignore_files(import: &mut Import, styles: &str) {
    let folder = import.folder().join(styles).join("config/ignore");
    let listing = fs::read_dir(&folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = listing.filter_map(|it| it.file_name().into_string().ok()).collect();
    names.sort_unstable();
    for name in names.iter().filter(|name| name.ends_with(".txt")) {
        if allowed::inside(&import.project, &folder.join(name)).is_some() {
            let (_, text) = import.named_file(&folder, name).unwrap_or_default();
            import.words.extend(entries::lines(&text).map(str::to_owned));
        }
    }
}
