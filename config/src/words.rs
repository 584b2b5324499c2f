//! Adds a word to a project's list, or to the user's.

use std::fs;
use std::path::{Path, PathBuf};

use toml_edit::{Array, DocumentMut, Value};

use crate::file::File;
use crate::text::{entries, read, with_line_feeds};
use crate::{Error, Resolver, Result};

/// Whose list a word goes to.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Scope {
    Project,
    User,
}

impl Resolver {
    /// Accepts a word or a phrase, and returns the file that now lists it: the first of the
    /// settings' word files, or else the settings file itself, which is made if need be.
    ///
    /// `path` is the document or folder whose project is meant. This resolver goes on giving the
    /// settings that it has already read.
    pub fn add_word(&self, scope: Scope, path: &Path, word: &str) -> Result<PathBuf> {
        let (settings, project) = match scope {
            Scope::User => (self.user_path().to_owned(), None),
            Scope::Project => self.project_file(path).map(|(file, top)| (file, Some(top)))?,
        };
        if !entries(word).eq([word]) || word.contains(char::is_control) {
            let message = format!("cannot add {word:?}: not a word or a phrase");
            return Err(Error::new(&settings, message));
        }
        let _turn = lock_folder(&settings).map_err(|error| Error::new(&settings, error))?;
        let Some(file) = File::load(&settings, project.as_deref())? else {
            let text = add_to_settings(&settings, "", word)?.unwrap_or_default();
            gramd_files::replace(&settings, None, text.as_bytes())
                .map_err(|error| Error::new(&settings, error))?;
            return Ok(settings);
        };
        if let Some(list) = file.base.word_files.first() {
            edit(list, |text| Ok(add_to_list(text, word)))?;
            return Ok(list.clone());
        }
        edit(&settings, |text| add_to_settings(&settings, text, word))?;
        Ok(settings)
    }
}

/// Makes programs that change a file at the same moment take turns.
pub fn lock_folder(file: &Path) -> std::io::Result<fs::File> {
    let folder = file.parent().unwrap_or(file);
    fs::create_dir_all(folder)?;
    let folder = fs::File::open(folder)?;
    // Some network file systems cannot lock a folder. A clash is then an error, not a lost word.
    let _ = folder.lock();
    Ok(folder)
}

/// Changes a file's text, and keeps its encoding and its line ends.
fn edit(path: &Path, change: impl FnOnce(&str) -> Result<Option<String>>) -> Result<()> {
    let (old, decoded) = read(path)?;
    let Some(text) = change(&with_line_feeds(&decoded.text))? else { return Ok(()) };
    let line_end = ["\r\n", "\r"].into_iter().find(|end| decoded.text.contains(end));
    let body = (decoded.encoding.encode(&text.replace('\n', line_end.unwrap_or("\n"))))
        .ok_or_else(|| Error::new(path, "its encoding cannot hold this word; save it as UTF-8"))?;
    let mark = &old[..decoded.stored_offsets().at(0)];
    gramd_files::replace(path, Some(&old), &[mark, &body].concat())
        .map_err(|error| Error::new(path, error))
}

fn add_to_list(text: &str, word: &str) -> Option<String> {
    let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    entries(text).all(|entry| entry != word).then(|| format!("{text}{gap}{word}\n"))
}

fn add_to_settings(path: &Path, text: &str, word: &str) -> Result<Option<String>> {
    let mut document = text.parse::<DocumentMut>().map_err(|e| Error::new(path, e.message()))?;
    let words = (document.entry("words").or_insert(toml_edit::value(Array::new())).as_array_mut())
        .ok_or_else(|| Error::new(path, "`words` takes a list in [brackets]"))?;
    if words.iter().any(|entry| entry.as_str() == Some(word)) {
        return Ok(None);
    }
    push_in_style(words, word);
    Ok(Some(document.to_string()))
}

/// In a list with one word a line, a comment after the last word has to stay beside that word.
fn push_in_style(words: &mut Array, word: &str) {
    let raw = |text: Option<&toml_edit::RawString>| {
        text.and_then(|text| text.as_str()).unwrap_or_default().to_owned()
    };
    let last = words.len().checked_sub(1);
    let (before, after) = match last.and_then(|last| words.get_mut(last)).map(Value::decor_mut) {
        Some(decor) => {
            let around = (raw(decor.prefix()), raw(decor.suffix()));
            decor.set_suffix("");
            around
        }
        None => Default::default(),
    };
    let tail = after + &raw(Some(words.trailing()));
    let Some((comments, closing_indent)) = tail.rsplit_once('\n') else {
        words.set_trailing(tail);
        return words.push(word);
    };
    let indent = before.rsplit_once('\n').map_or("    ", |(_, indent)| indent);
    words.push_formatted(Value::from(word).decorated(format!("{comments}\n{indent}"), ""));
    words.set_trailing_comma(true);
    words.set_trailing(format!("\n{closing_indent}"));
}
