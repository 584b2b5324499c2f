//! From the text form to the compiled one.

use crate::layout::{ENTRY_SIZE, Link, MAGIC, Relation};
use crate::source::{self, Group, Line, Word};
use crate::{Error, Result, TAG_NOUN, TAG_POSSESSIVE, TAG_PROPER_NOUN, WORD_GB, WORD_US};

/// Compiles `tsv` for a vocabulary. Words for which `id` has no id are left out.
///
/// The possessive of a noun or name gets an entry too, if the vocabulary has it.
pub fn compile(
    tsv: &str,
    id: impl Fn(&str) -> Option<u32>,
    vocabulary_len: usize,
) -> Result<Vec<u8>> {
    if vocabulary_len > Link::TARGETS {
        return Err(Error::TooLarge);
    }
    let mut compiler = Compiler {
        id: |key: &str| id(key).filter(|&id| (id as usize) < vocabulary_len),
        entries: vec![[0; ENTRY_SIZE]; vocabulary_len],
        links: Vec::new(),
        text: String::new(),
        scratch: String::new(),
    };
    for line in source::lines(tsv) {
        match line? {
            (line, Line::Word(word)) => {
                compiler
                    .add_word(&word)
                    .ok_or(Error::Syntax { line, problem: "malformed related word" })?;
            }
            (_, Line::Group(Group::Homophones, keys)) => {
                compiler.add_group(Relation::Homophone, keys)
            }
            (_, Line::Group(Group::Variants, keys)) => compiler.add_group(Relation::Variant, keys),
            (_, Line::Group(Group::Synonyms, phrases)) => compiler.add_synonyms(phrases),
        }
    }
    compiler.finish()
}

struct Compiler<F> {
    id: F,
    entries: Vec<[u8; ENTRY_SIZE]>,
    links: Vec<(u32, Link)>,
    text: String,
    scratch: String,
}

impl<F: Fn(&str) -> Option<u32>> Compiler<F> {
    fn add_word(&mut self, word: &Word) -> Option<()> {
        for paradigm in word.paradigms.clone() {
            let members = self.relatives(word, paradigm)?;
            self.connect(Relation::Form, &members);
        }
        let derived = self.relatives(word, word.derived)?;
        let Some(id) = (self.id)(word.key) else { return Some(()) };
        self.links.extend(
            derived.iter().map(|&(other, tag)| (id, Link::new(Relation::Derived, other, tag))),
        );
        self.entries[id as usize] = entry(word.tags, word.flags, word.rarity);
        let spelling = word.spelling();
        if let Some(spelling) = &spelling {
            self.add_spelling(id, spelling);
        }
        if word.tags & (TAG_NOUN | TAG_PROPER_NOUN) != 0 {
            self.add_possessive(word, spelling);
        }
        Some(())
    }

    fn add_possessive(&mut self, word: &Word, spelling: Option<String>) {
        word.key.clone_into(&mut self.scratch);
        self.scratch.push_str("'s");
        let Some(id) = (self.id)(&self.scratch) else { return };
        if self.entries[id as usize] == [0; ENTRY_SIZE] {
            // The dialect flags promise a variant, which only the plain word has.
            let flags = word.flags & !((WORD_US | WORD_GB) as u16);
            self.entries[id as usize] = entry(TAG_POSSESSIVE, flags, word.rarity);
            if let Some(spelling) = spelling {
                self.add_spelling(id, &(spelling + "'s"));
            }
        }
    }

    /// The ids and tag numbers of a field of related words.
    fn relatives(&mut self, word: &Word, field: &str) -> Option<Vec<(u32, u32)>> {
        let mut found = Vec::new();
        for item in field.split_ascii_whitespace() {
            let tag = word.relative(item, &mut self.scratch)?;
            found.extend((self.id)(&self.scratch).map(|id| (id, tag)));
        }
        Some(found)
    }

    fn connect(&mut self, relation: Relation, members: &[(u32, u32)]) {
        for &(id, _) in members {
            let others = members.iter().filter(|&&(other, _)| other != id);
            self.links.extend(others.map(|&(other, tag)| (id, Link::new(relation, other, tag))));
        }
    }

    fn add_group<'a>(&mut self, relation: Relation, keys: impl Iterator<Item = &'a str>) {
        let members: Vec<_> = keys.filter_map(|key| Some(((self.id)(key)?, 0))).collect();
        self.connect(relation, &members);
    }

    fn add_spelling(&mut self, id: u32, spelling: &str) {
        let place = self.store(spelling);
        self.links.push((id, Link::new(Relation::Spelling, place, 0)));
    }

    fn add_synonyms<'a>(&mut self, phrases: impl Iterator<Item = &'a str>) {
        let members: Vec<_> =
            phrases.map(|phrase| ((self.id)(phrase), self.store(phrase))).collect();
        for &(id, own) in &members {
            let Some(id) = id else { continue };
            let others = members.iter().filter(|&&(_, place)| place != own);
            self.links
                .extend(others.map(|&(_, place)| (id, Link::new(Relation::Synonym, place, 0))));
        }
    }

    fn store(&mut self, string: &str) -> u32 {
        let place = self.text.len() as u32;
        self.text.push_str(string);
        self.text.push('\n');
        place
    }

    /// Sorts the links, and keeps one of a synonym that several of a word's senses share.
    fn tidy_links(&mut self) {
        self.links.sort_unstable();
        self.links.dedup();
        let mut seen: Vec<&str> = Vec::new();
        let mut current = None;
        self.links.retain(|&(id, link)| {
            if link.relation() != Relation::Synonym as u32 {
                return true;
            }
            if current.replace(id) != Some(id) {
                seen.clear();
            }
            let synonym = self.text[link.target() as usize..].lines().next().unwrap_or("");
            let new = !seen.contains(&synonym);
            seen.push(synonym);
            new
        });
    }

    fn finish(mut self) -> Result<Vec<u8>> {
        if self.text.len() > Link::TARGETS {
            return Err(Error::TooLarge);
        }
        self.tidy_links();
        let mut bytes = MAGIC.to_vec();
        for length in [self.entries.len(), self.links.len(), self.text.len()] {
            bytes.extend(u32::try_from(length).map_err(|_| Error::TooLarge)?.to_le_bytes());
        }
        bytes.extend(self.entries.as_flattened());
        let mut start = 0;
        for id in 0..=self.entries.len() as u32 {
            start += self.links[start..].iter().take_while(|&&(owner, _)| owner < id).count();
            bytes.extend((start as u32).to_le_bytes());
        }
        bytes.extend(self.links.iter().flat_map(|(_, link)| link.0.to_le_bytes()));
        bytes.extend(self.text.as_bytes());
        Ok(bytes)
    }
}

fn entry(tags: u32, flags: u16, rarity: u8) -> [u8; ENTRY_SIZE] {
    (u64::from(tags) | u64::from(flags) << 32 | u64::from(rarity) << 48).to_le_bytes()
}
