//! A word, and what the lexicon knows of it.

use gramd_lookup::{Model, Relation};

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub model: &'a Model,
    pub key: &'a str,
}

impl<'a> Word<'a> {
    pub fn tags(self) -> u32 {
        self.model.entry(self.model.id(self.key)).tags
    }

    pub fn is(self, tags: u32) -> bool {
        self.tags() & tags != 0
    }

    /// Its other inflections, each with its tag.
    pub fn forms(self) -> Vec<(&'a str, u32)> {
        self.related(Relation::Forms)
    }

    fn related(self, relation: Relation) -> Vec<(&'a str, u32)> {
        let (model, mut words) = (self.model, Vec::new());
        model.related(model.id(self.key), relation, |word, tag| words.push((model.key(word), tag)));
        words
    }

    /// The tags that another word has as a relative of this one.
    pub fn tags_of(self, other: Self, relation: Relation) -> u32 {
        let same = self.related(relation).into_iter().filter(|(key, _)| *key == other.key);
        same.fold(0, |tags, (_, tag)| tags | tag)
    }

    /// The list has spaces between its words.
    pub fn is_in(self, list: &str) -> bool {
        list.split(' ').any(|key| key == self.key)
    }

    pub fn is_known(self) -> bool {
        let id = self.model.id(self.key);
        self.model.is_known(id, self.model.entry(id))
    }
}
