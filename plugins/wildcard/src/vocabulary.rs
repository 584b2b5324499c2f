//! The model's words, as queries see them.

use gramd_plugin::{Model, WordId};

use crate::plan::{Filler, Vocabulary, Word};
use crate::syntax::fold;

/// Whether the key is a sentence boundary, or stands for a number, code, a URL or an unknown word.
pub fn is_placeholder(key: &str) -> bool {
    key.len() > 2 && key.starts_with('<') && key.ends_with('>')
}

pub fn is_punctuation(key: &str) -> bool {
    !key.chars().any(char::is_alphanumeric)
}

/// What wildcards may stand for in a search.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub model: Model<'a>,
    pub punctuation: bool,
}

impl Words<'_> {
    pub fn fits(self, filler: &Filler, id: WordId) -> bool {
        let is_word = |key| !is_placeholder(key) && (self.punctuation || !is_punctuation(key));
        match filler {
            Filler::Word(word) => word.id == id,
            Filler::Any => is_word(self.model.key(id)),
            Filler::Pattern(glob) => {
                let key = self.model.key(id);
                glob.matches(key) && is_word(key)
            }
        }
    }
}

impl Vocabulary for Model<'_> {
    fn words(&self, text: &str) -> Vec<Word> {
        let ids = self.tokenize(text);
        // Alone, a hyphen would be read as a dash. And published counts have words that documents would split.
        let whole = self.id(text).filter(|&id| {
            let is_uncounted =
                ids.contains(&WordId::UNKNOWN) || ids.len() == 1 && self.count(&ids) == 0;
            is_placeholder(text) || is_uncounted || self.count(&[id]) > 0
        });
        let ids = whole.map_or(ids, |id| vec![id]);
        let typed = if ids.len() == 1 { vec![text] } else { split(text) };
        let is_aligned = typed.len() == ids.len();
        let word = |(index, &id): (usize, &WordId)| {
            let (key, typed) = (self.key(id), is_aligned.then(|| fold(typed[index])));
            match typed {
                Some(key) if id == WordId::UNKNOWN => Word { id, key, typed: None },
                _ => {
                    let typed = typed.filter(|typed| is_placeholder(key) && typed != key);
                    Word { id, key: key.to_owned(), typed }
                }
            }
        };
        ids.iter().enumerate().map(word).collect()
    }

    fn synonyms(&self, word: &str) -> Vec<String> {
        self.id(word).into_iter().flat_map(|id| Model::synonyms(*self, id)).map(fold).collect()
    }
}

/// The model's words, for a pattern whose capitals matter.
pub struct AsTyped<'a>(pub Model<'a>);

impl Vocabulary for AsTyped<'_> {
    fn words(&self, text: &str) -> Vec<Word> {
        let mut words = self.0.words(&fold(text));
        let typed = if words.len() == 1 { vec![text] } else { split(text) };
        if typed.len() == words.len() && !is_placeholder(text) {
            let pairs = words.iter_mut().zip(typed).filter(|(_, typed)| !is_punctuation(typed));
            pairs.for_each(|(word, typed)| word.typed = Some(typed.to_owned()));
        }
        words
    }

    fn synonyms(&self, word: &str) -> Vec<String> {
        Vocabulary::synonyms(&self.0, word)
    }
}

/// Splits text roughly as the host does. The host gives only ids, which do not say what an unknown word was.
fn split(text: &str) -> Vec<&str> {
    let stands_alone = |c: char| !c.is_alphanumeric() && !matches!(c, '\'' | '_');
    text.split_inclusive(stands_alone)
        .flat_map(|piece| {
            let word = piece.trim_end_matches(stands_alone);
            [word, piece[word.len()..].trim()]
        })
        .filter(|piece| !piece.is_empty())
        .collect()
}
