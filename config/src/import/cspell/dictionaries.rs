//! The words in cspell's settings and in a project's own dictionaries.

use std::collections::HashSet;
use std::sync::Arc;

use serde_json::Value;

use super::layers::{Layers, Table};
use super::{Source, flag, is_installed};
use crate::import::syntax::{list, strings};
use crate::import::{Accepted, Import};
use crate::patterns::Patterns;

/// The `flagWords` in lower case. No list but `ignoreWords` can accept them.
pub fn forbidden<'a>(tables: impl Iterator<Item = &'a Value>) -> HashSet<String> {
    let entries = tables.flat_map(|table| strings(&table["flagWords"]));
    entries
        .filter_map(|entry| {
            Some(entry.split([':', '>']).next()?.trim_end_matches('-').trim().to_lowercase())
        })
        .collect()
}

/// The words that settings or a dictionary's definition list themselves.
pub fn words(table: &Value, forbidden: &HashSet<String>) -> Vec<String> {
    let own = self::forbidden([table].into_iter());
    let listed = ["words", "userWords"].into_iter().flat_map(|key| strings(&table[key]));
    let mut words = allowed(listed, forbidden);
    words.retain(|word| !own.contains(&word.to_lowercase()));
    words.extend(strings(&table["ignoreWords"]).filter_map(accepted));
    words
}

/// An entry with `!` forbids its word, also where another entry lists it.
fn allowed<'a>(entries: impl Iterator<Item = &'a str>, forbidden: &HashSet<String>) -> Vec<String> {
    let entries = Vec::from_iter(entries);
    let own: HashSet<_> =
        entries.iter().filter_map(|entry| entry.trim().strip_prefix('!')).collect();
    let is_allowed =
        |word: &String| !own.contains(word.as_str()) && !forbidden.contains(&word.to_lowercase());
    entries.iter().copied().filter_map(accepted).filter(is_allowed).collect()
}

/// An entry without its marks for compounds and letter case. None if it is no word by itself: `!word`
/// is forbidden, `word+` is only a part of compounds, and `wrong->right` and `wrong:right` are corrections.
fn accepted(entry: &str) -> Option<String> {
    let word = entry.trim().trim_start_matches(['~', '=']).trim_matches(['*', '"']);
    let is_other = word.starts_with(['!', '+'])
        || word.ends_with('+')
        || word.contains(':')
        || word.contains("->");
    (!is_other && !word.is_empty()).then(|| word.to_owned())
}

/// The layers that name a dictionary, each with the number of `!` before the name.
type Mentions = Vec<(usize, usize)>;

/// The mention with the most `!` decides: `!name` switches a dictionary off, and `!!name` on again.
fn is_chosen(mentions: &Mentions, applies: impl Fn(usize) -> bool) -> bool {
    let marks = mentions.iter().filter(|(layer, _)| applies(*layer)).map(|(_, marks)| marks).max();
    marks.is_some_and(|marks| marks % 2 == 0)
}

/// A dictionary may be defined in one layer, and switched on or off in others.
pub fn read(
    import: &mut Import,
    layers: &Arc<Layers>,
    tables: &[Table],
    forbidden: &HashSet<String>,
) {
    let (mut definitions, mut mentioned) = (Vec::new(), Vec::new());
    for (layer, (_, table)) in tables.iter().enumerate() {
        for given in ["dictionaries", "noSuggestDictionaries"]
            .into_iter()
            .flat_map(|key| strings(&table[key]))
        {
            let name = given.trim().trim_start_matches('!');
            mentioned.push((name.trim(), (layer, given.trim().len() - name.len())));
        }
        for definition in list(&table["dictionaryDefinitions"]) {
            definitions.push((definition["name"].as_str().unwrap_or_default(), layer, definition));
        }
        // The editor defines and chooses in one table.
        for (name, definition) in table["customDictionaries"].as_object().into_iter().flatten() {
            mentioned.push((name, (layer, usize::from(flag(definition) == Some(false)))));
            definitions
                .extend(definition["path"].is_string().then_some((&**name, layer, definition)));
        }
    }
    for (number, &(name, layer, definition)) in definitions.iter().enumerate() {
        let mentions: Mentions =
            mentioned.iter().filter(|it| it.0 == name).map(|it| it.1).collect();
        let later: Vec<_> =
            definitions[number + 1..].iter().filter(|it| it.0 == name).map(|it| it.1).collect();
        let involved = mentions.iter().map(|it| it.0).chain(later.iter().copied()).chain([layer]);
        let is_everywhere = involved.into_iter().all(|layer| layers.is_everywhere(layer));
        let is_ever_chosen = mentions.iter().any(|(_, marks)| marks % 2 == 0);
        let is_in_force = move |applies: &dyn Fn(usize) -> bool| {
            applies(layer) && is_chosen(&mentions, applies) && !later.iter().any(|&it| applies(it))
        };
        if !is_ever_chosen || is_everywhere && !is_in_force(&|_| true) {
            continue;
        }
        let words = load(import, tables[layer].0, definition, forbidden);
        if is_everywhere {
            import.accepted.words.extend(words);
        } else {
            let layers = Arc::clone(layers);
            let paths =
                Patterns::files(move |path| is_in_force(&|layer| layers.applies(layer, path)));
            import.accept_in(paths, Accepted { words, patterns: Vec::new() });
        }
    }
}

fn load(
    import: &mut Import,
    source: &Source,
    definition: &Value,
    forbidden: &HashSet<String>,
) -> Vec<String> {
    let mut words = words(definition, forbidden);
    let is_of_mistakes =
        matches!(definition["kind"].as_str(), Some("flag-words" | "suggest-words"));
    for name in strings(&definition["path"]).filter(|name| !is_installed(name) && !is_of_mistakes) {
        if [".gz", ".trie", ".btrie"].iter().any(|ending| name.ends_with(ending)) {
            import.warn(format!("\"{name}\" is a compiled dictionary"));
        } else if let Some((_, text)) = source.named_file(import, name) {
            words.extend(allowed(entries(&text, &definition["type"]).into_iter(), forbidden));
        }
    }
    words
}

/// A line is one entry, unless the dictionary's type or a comment says that it holds several.
fn entries<'a>(text: &'a str, kind: &Value) -> Vec<&'a str> {
    let (mut entries, mut is_split) = (Vec::new(), false);
    let (is_code, is_by_words) = (kind == "C", kind == "W");
    for line in text.lines() {
        let (line, comment) = line.split_once('#').unwrap_or((line, ""));
        if comment.contains("cspell-") && comment.contains("split") {
            is_split = !comment.contains("no-split");
        }
        entries.extend(line.split(|mark: char| {
            is_code && !(mark.is_alphanumeric() || "_'’".contains(mark))
                || (is_by_words || is_split) && mark.is_whitespace()
                || is_split && ",;".contains(mark)
        }));
    }
    entries
}
