//! Reads a treebank in the CoNLL-U format.

use gramd_pos::TAGS;

pub struct Sentence<'a> {
    pub words: Vec<&'a str>,
    /// Places in `TAGS`.
    pub tags: Vec<usize>,
}

/// Fails with a tag that the model does not have.
pub fn read(text: &str) -> Result<Vec<Sentence<'_>>, &str> {
    let mut sentences = Vec::new();
    for block in text.split("\n\n") {
        let mut sentence = Sentence { words: Vec::new(), tags: Vec::new() };
        for line in block.lines() {
            // Other lines are comments, whole contractions and elided words.
            if let [number, word, _, _, tag, ..] = line.split('\t').collect::<Vec<_>>()[..]
                && number.parse::<u32>().is_ok()
            {
                sentence.words.push(word);
                sentence.tags.push(TAGS.iter().position(|&known| known == tag).ok_or(tag)?);
            }
        }
        sentences.extend((!sentence.words.is_empty()).then_some(sentence));
    }
    Ok(sentences)
}
