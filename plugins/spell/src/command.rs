//! `gramd spell`: the corrections of a word out of context.

use gramd_plugin::{Command, LogProb, Query, Refusal, Results, WordFlags, WordId};

use crate::dictionary::Breadth;
use crate::search::{PRIOR_WEIGHT, Search};
use crate::speller::{Correction, Speller};

/// Someone who asks about a word has more doubt of it than of most words.
const RIGHT_AFTER_ALL: LogProb = -1.0;

pub struct SpellCommand;

impl Command for SpellCommand {
    const NAME: &str = "spell";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let model = query.model();
        let speller = Speller::open(model).map_err(Refusal::new)?;
        let input = query.input().trim();
        // Spaces are dropped, so that "data base" finds "database".
        let key: String = input.to_lowercase().replace('’', "'").split_whitespace().collect();
        let search = Search {
            breadth: Breadth::Far,
            everyday: true,
            most: query.top().max(10),
            margin: 9.0,
            floor: -25.0,
        };
        let mut found = speller.correct(&key, !input.chars().any(char::is_uppercase), &search);
        // Someone who asks may well mean a rare word, but not an identifier from a few manuals.
        let is_word =
            |&word: &WordId| model.info(word).flags.any(WordFlags::DICTIONARY | WordFlags::NAME);
        found.retain(|it| speller.is_familiar(it) || it.words.iter().all(is_word));

        let itself = model.id(&key).filter(|&id| model.info(id).flags.any(WordFlags::KNOWN));
        if let Some(id) = itself {
            let score = PRIOR_WEIGHT * model.info(id).general_frequency + RIGHT_AFTER_ALL;
            let right = Correction {
                words: vec![id],
                possessive: false,
                is_listed: false,
                likelihood: 0.0,
                score,
            };
            found.insert(found.partition_point(|other| other.score > score), right);
        }

        let total: f64 = found.iter().map(|correction| 10_f64.powf(correction.score.into())).sum();
        for correction in found.iter().take(query.top()) {
            let text = with_capitals_of(input, &speller.text(correction));
            let mut row = results.add(&text);
            row.number("share", 10_f64.powf(correction.score.into()) / total);
            if text == input {
                row.flag("known", true);
            }
        }
        Ok(())
    }
}

fn with_capitals_of(input: &str, text: &str) -> String {
    let mut letters = text.chars();
    if input.chars().nth(1).is_some() && input == input.to_uppercase() {
        text.to_uppercase()
    } else if input.starts_with(char::is_uppercase) && text == text.to_lowercase() {
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    } else {
        text.to_owned()
    }
}
