//! One set of word ids over several indexes.
//!
//! The main index's ids stay as they are. Words that only other indexes have come after them.

use std::sync::Arc;

use crate::{Index, UNKNOWN, WordId};

/// A further index, and how its ids and the shared ones translate.
pub(crate) struct Member {
    pub index: Arc<Index>,
    to_own: Vec<u32>,
    to_shared: Vec<u32>,
}

impl Member {
    #[inline]
    pub fn own_id(&self, shared: WordId) -> WordId {
        self.to_own.get(shared.0 as usize).map_or(UNKNOWN, |&id| WordId(id))
    }

    #[inline]
    pub fn shared_id(&self, own: WordId) -> WordId {
        self.to_shared.get(own.0 as usize).map_or(UNKNOWN, |&id| WordId(id))
    }
}

pub(crate) struct Vocabulary {
    pub main: Arc<Index>,
    pub members: Vec<Member>,
    /// For each id past the main index's: the first member that has the word, and its id there.
    extra: Vec<(u32, WordId)>,
}

impl Vocabulary {
    pub fn new(main: Arc<Index>, others: impl IntoIterator<Item = Arc<Index>>) -> Self {
        let mut vocabulary = Self { main, members: Vec::new(), extra: Vec::new() };
        others.into_iter().for_each(|index| vocabulary.add(index));
        vocabulary
    }

    fn add(&mut self, index: Arc<Index>) {
        let own_ids = (0..index.vocabulary_len() as u32).map(WordId);
        let to_shared: Vec<u32> = own_ids
            .map(|own| {
                self.id(index.word(own)).map_or_else(
                    || {
                        self.extra.push((self.members.len() as u32, own));
                        self.len() as u32 - 1
                    },
                    |shared| shared.0,
                )
            })
            .collect();
        let mut to_own = vec![0; self.len()];
        for (own, &shared) in to_shared.iter().enumerate() {
            if let Some(slot) = to_own.get_mut(shared as usize) {
                *slot = own as u32;
            }
        }
        self.members.push(Member { index, to_own, to_shared });
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.main.vocabulary_len() + self.extra.len()
    }

    #[inline]
    pub fn id(&self, key: &str) -> Option<WordId> {
        self.main.id(key).or_else(|| {
            self.members.iter().find_map(|member| Some(member.shared_id(member.index.id(key)?)))
        })
    }

    /// Empty for an id that no word has.
    #[inline]
    pub fn key(&self, word: WordId) -> &str {
        match (word.0 as usize).checked_sub(self.main.vocabulary_len()) {
            None => self.main.word(word),
            Some(place) => self
                .extra
                .get(place)
                .map_or("", |&(member, own)| self.members[member as usize].index.word(own)),
        }
    }

    #[inline]
    pub fn main_id(&self, word: WordId) -> WordId {
        if (word.0 as usize) < self.main.vocabulary_len() { word } else { UNKNOWN }
    }
}
