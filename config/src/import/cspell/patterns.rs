//! cspell's patterns of text to ignore.

use std::collections::{HashMap, HashSet};

use gramd_protocol::Within;
use serde_json::Value;

use crate::import::syntax::{list, strings};
use crate::import::{Accepted, entries};

/// The names of cspell's own patterns that match prose, with an expression for each.
const OF_PROSE: [(&str, &str); 4] = [
    ("string", r#""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`"#),
    ("cstylecomment", r"//.*|(?s:/\*.*?\*/)"),
    ("phpheredoc", r#"<<<['"]?(\w+)(?s:.+?)^\1;"#),
    ("everything", ".+"),
];

/// The names of the others. They match addresses, keys, numbers and switches, which gramd knows anyway.
const OF_DATA: &str = "base64 base64multiline base64singleline commithash commithashlink \
    csshexvalue cstylehexvalue email escapecharacters hashstrings hexvalues href publickey rsacert \
    sha spellcheckerdisable spellcheckerdisableblock spellcheckerdisableline \
    spellcheckerdisablenext spellcheckerignoreindocsetting sshrsa unicoderef urls uuid";

/// The project's own `patterns`, by their names in lower case.
pub type Definitions<'a> = HashMap<String, &'a Value>;

pub fn definitions<'a>(tables: impl Iterator<Item = &'a Value>) -> Definitions<'a> {
    let all = tables.flat_map(|table| list(&table["patterns"]));
    all.filter_map(|it| Some((it["name"].as_str()?.to_lowercase(), &it["pattern"]))).collect()
}

/// Each item is an expression, or the name of one or of a further list.
pub fn ignore<'a>(items: &'a Value, definitions: &Definitions<'a>, accepted: &mut Accepted) {
    let (mut pending, mut seen) = (Vec::from_iter(strings(items)), HashSet::new());
    while let Some(item) = pending.pop() {
        let name = item.to_lowercase();
        if !seen.insert(item) || item.trim().is_empty() {
            continue;
        }
        if let Some(defined) = definitions.get(&name) {
            pending.extend(strings(defined));
        } else if let Some((_, regex)) = OF_PROSE.iter().find(|(known, _)| *known == name) {
            accepted.ignore(*regex, Within::Text);
        } else if !OF_DATA.split(' ').any(|known| known == name) {
            accepted.ignore(expression(item.trim()), Within::Text);
        }
    }
}

/// `/text/flags`, or a bare expression, which ignores letter case.
fn expression(given: &str) -> String {
    let parts = given.strip_prefix('/').and_then(|rest| rest.rsplit_once('/'));
    let parts = parts.filter(|(_, flags)| flags.chars().all(|flag| "gimsuxy".contains(flag)));
    let (body, flags) = parts.unwrap_or((given, "im"));
    let on: String = flags.matches(['i', 's']).collect();
    let lines = if flags.contains('m') { "m" } else { "-m" };
    format!("(?{on}{lines}){}", entries::translated(body, flags.contains('x')))
}
