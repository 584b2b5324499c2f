//! Users' own confusion sets and phrases, checked here and passed on to the plugins that ask for them.

use gramd_protocol::RuleSeverity;
use serde_json::{Value, json};

use crate::Result;
use crate::node::{Fields, Node};

/// An item of `confusions`: a list of words, or a table that holds one.
pub fn confusion_set(node: Node) -> Result<Value> {
    if !node.is_table() {
        return Ok(json!(members(node)?));
    }
    let fields = node.fields(&["words", "message", "judge"])?;
    members(fields.get("words").ok_or_else(|| node.error("a confusion set needs `words`"))?)?;
    check_shared_keys(&fields)?;
    node.json()
}

fn members(node: Node<'_>) -> Result<Vec<&str>> {
    let expected = || node.expected("sets of two or more words, such as [\"cache\", \"cash\"]");
    let words: Vec<_> = node.items().map_err(|_| expected())?.map(text).collect::<Result<_>>()?;
    if words.iter().all(|word| *word == words[0]) {
        return Err(expected());
    }
    Ok(words)
}

/// An item of `phrases`: a pattern, or a table that holds one.
pub fn phrase(node: Node) -> Result<Value> {
    if !node.is_table() {
        return Ok(json!({ "pattern": text(node)? }));
    }
    let fields = node.fields(&[
        "pattern",
        "replacement",
        "message",
        "judge",
        "name",
        "severity",
        "link",
        "case-sensitive",
    ])?;
    fields.read("name", name)?;
    fields.read("severity", |node| node.one_of(&RuleSeverity::NAMED))?;
    fields.read("link", text)?;
    fields.read("case-sensitive", Node::boolean)?;
    fields.read("pattern", text)?.ok_or_else(|| node.error("a phrase needs a `pattern`"))?;
    let replacement = fields.read("replacement", Node::string)?;
    check_shared_keys(&fields)?;
    if replacement.is_none() && fields.read("judge", Node::boolean)? == Some(true) {
        return Err(node.error("`judge = true` needs a `replacement` to compare the phrase with"));
    }
    node.json()
}

/// A name that inline comments can give.
fn name(node: Node<'_>) -> Result<&str> {
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || "-_.".contains(letter);
    let name = text(node)?;
    if name.chars().all(is_allowed) {
        Ok(name)
    } else {
        Err(node.expected("letters, digits, hyphens, underscores and dots"))
    }
}

fn check_shared_keys(fields: &Fields) -> Result<()> {
    fields.read("message", text)?;
    fields.read("judge", Node::boolean)?;
    Ok(())
}

fn text(node: Node<'_>) -> Result<&str> {
    let text = node.string()?;
    if text.trim().is_empty() { Err(node.expected("text that is not empty")) } else { Ok(text) }
}
