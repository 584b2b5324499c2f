//! The check that marks the sentences which are not English.
//!
//! Marking English by mistake hides its errors, and badly spelled English is where they are. So
//! unknown words are not enough: a sentence must hold words of the other language.

use gramd_plugin::{Case, Edits, Failure, Passage, PassageCheck, Sentence, Stage, Token};

use crate::bayes::Scores;
use crate::profiles::{Language, Table, WEIGHT_SCALE, look_up};
use crate::words::{Word, for_each_word};

/// The dictionary's larger lists are full of words that are common in other languages.
const MAX_ENGLISH_RARITY: u32 = 50;
/// By how much, as a natural logarithm, another language must be likelier than English.
const MARGIN: f32 = 12.0;
/// By how much a word must be commoner in another language to count as a word of it.
const WORD_MARGIN: f32 = 1.5;
/// Enough to tell any language by.
const MAX_WORDS: usize = 40;

pub struct Foreign;

impl PassageCheck for Foreign {
    const NAME: &str = "language";
    const STAGE: Stage = Stage::Language;

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        let english = Language::from_code("en").ok_or("the profiles lack English")?;
        let mut paragraph = Paragraph::new(english);
        let mut sentences = passage.sentences().peekable();
        while let Some((sentence, edits)) = sentences.next() {
            paragraph.add(sentence, edits);
            if sentences.peek().is_none_or(|(next, _)| next.paragraph() != sentence.paragraph()) {
                paragraph.mark();
            }
        }
        Ok(())
    }
}

/// A sentence that the dictionary cannot vouch for.
struct Suspect<'a> {
    sentence: Sentence<'a>,
    edits: Edits<'a>,
    scores: Scores,
}

struct Paragraph<'a> {
    english: Language,
    suspects: Vec<Suspect<'a>>,
    /// The tokens in sentences that passed at once.
    english_tokens: usize,
}

impl<'a> Paragraph<'a> {
    fn new(english: Language) -> Self {
        Paragraph { english, suspects: Vec::new(), english_tokens: 0 }
    }

    fn add(&mut self, sentence: Sentence<'a>, mut edits: Edits<'a>) {
        if is_plainly_english(&sentence) {
            self.english_tokens += sentence.token_count();
            ignore_other_scripts(&sentence, &mut edits);
        } else {
            let mut scores = Scores::default();
            visit_words(&sentence, |word| scores.add_word(word));
            self.suspects.push(Suspect { sentence, edits, scores });
        }
    }

    /// Marks the foreign sentences, and starts on the next paragraph.
    fn mark(&mut self) {
        let english_tokens = std::mem::take(&mut self.english_tokens);
        if self.suspects.is_empty() {
            return;
        }
        let alone: Vec<_> = self.suspects.iter().map(|s| s.language(self.english)).collect();
        let (mut pooled, mut foreign_tokens) = (Scores::default(), 0);
        for (suspect, _) in self.suspects.iter().zip(&alone).filter(|(_, alone)| alone.is_some()) {
            pooled.add(&suspect.scores);
            foreign_tokens += suspect.sentence.token_count();
        }
        // A foreign paragraph decides for its short sentences, and between related languages.
        let shared = pooled.best().filter(|_| foreign_tokens > english_tokens);
        for (mut suspect, alone) in self.suspects.drain(..).zip(alone) {
            let score = |language| suspect.scores.get(language);
            let floor = alone.map_or(score(self.english), |alone| score(alone) - MARGIN);
            match shared.filter(|&shared| score(shared) > floor).or(alone) {
                Some(language) => suspect.edits.mark_language(language.code()),
                None => ignore_other_scripts(&suspect.sentence, &mut suspect.edits),
            }
        }
    }
}

impl Suspect<'_> {
    /// The other language that the sentence is surely in, going by it alone.
    fn language(&self, english: Language) -> Option<Language> {
        let best = self.scores.best().filter(|&best| best != english)?;
        let (mut words, mut other_script, mut theirs, mut ours) = (0, 0, 0, 0);
        visit_words(&self.sentence, |word| {
            words += 1;
            other_script += usize::from(is_other_script(word));
            let weight = |wanted| {
                let listed = look_up(Table::WordWeight, word.letters());
                let weight =
                    listed.filter(|&(language, _)| language == wanted).map(|(_, w)| w).max();
                weight.unwrap_or(0) as f32 / WEIGHT_SCALE
            };
            // Words with a capital are left out, or any list of names would be foreign.
            if !word.has_capital || words == 1 {
                let lead = weight(best) - weight(english);
                let is_accented = !word.letters().iter().all(char::is_ascii);
                theirs += usize::from(lead > WORD_MARGIN || (is_accented && lead >= 0.0));
                ours += usize::from(lead < -WORD_MARGIN);
            }
        });
        let is_likelier = self.scores.get(best) - self.scores.get(english) >= MARGIN;
        // Each Chinese character is a word here, so a short quotation can outnumber its sentence.
        let is_other_script = other_script * 2 > words && (ours < 3 || other_script > 4 * ours);
        (is_other_script || (is_likelier && theirs >= 2 && theirs > ours)).then_some(best)
    }
}

/// Keeps the English checks off what an English sentence quotes in another script.
fn ignore_other_scripts(sentence: &Sentence, edits: &mut Edits) {
    for word in sentence.words().filter(|word| word.rarity() == 0) {
        if !word.key().chars().any(is_latin) {
            edits.ignore(word.index()..word.index() + 1);
        }
    }
}

fn is_latin(letter: char) -> bool {
    matches!(letter, ..'\u{370}' | '\u{1e00}'..'\u{2e80}')
}

/// Whether the word is not in Latin letters, and is more than a Greek letter used as a symbol.
fn is_other_script(word: Word) -> bool {
    match word.letters() {
        ['\u{370}'..='\u{3ff}'] => false,
        letters => !letters.iter().copied().any(is_latin),
    }
}

/// Whether at least three words in four are everyday English or on the user's list.
fn is_plainly_english(sentence: &Sentence) -> bool {
    let is_english = |word: Token| {
        (1..=MAX_ENGLISH_RARITY).contains(&word.rarity()) || word.is_accepted() || is_label(word)
    };
    let (english, all) = sentence
        .words()
        .fold((0, 0), |(english, all), word| (english + usize::from(is_english(word)), all + 1));
    english * 4 >= all * 3
}

/// Names such as `GitHub` are the same in every language.
fn is_label(word: Token) -> bool {
    word.case() == Case::Mixed && word.text().is_ascii()
}

fn visit_words(sentence: &Sentence, mut visit: impl FnMut(Word)) {
    for word in sentence.words().filter(|&word| !is_label(word)).take(MAX_WORDS) {
        for_each_word(word.text(), &mut visit);
    }
}
