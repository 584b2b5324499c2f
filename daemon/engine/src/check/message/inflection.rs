//! Explains a word that was given its ending by the wrong rule: `throwed`, `stoped`, `informations`.

use gramd_lookup::lexicon::*;

use super::word::Word;

/// The tags of a plain form and of an inflection, that inflection's name, and its regular ending.
const INFLECTIONS: [(u32, u32, &str, &str); 7] = [
    (TAG_VERB, TAG_VERB_PAST, "past tense", "ed"),
    (TAG_VERB, TAG_VERB_PARTICIPLE, "past participle", "ed"),
    (TAG_VERB, TAG_VERB_ING, "“-ing” form", "ing"),
    (TAG_NOUN, TAG_NOUN_PLURAL, "plural", "s"),
    (TAG_VERB, TAG_VERB_S, "“-s” form", "s"),
    (TAG_ADJECTIVE, TAG_COMPARATIVE, "comparative", "er"),
    (TAG_ADJECTIVE, TAG_SUPERLATIVE, "superlative", "est"),
];

/// `old` is in no dictionary.
pub(super) fn explain(old: &str, new: Word) -> Option<String> {
    let forms = new.forms();
    if old.strip_suffix('s') == Some(new.key) && new.tags() == TAG_NOUN && forms.is_empty() {
        return Some(format!("“{}” has no plural.", new.key));
    }
    INFLECTIONS.iter().filter(|(_, tag, ..)| new.is(*tag)).find_map(|&(plain, _, name, ending)| {
        let mut stems = forms.iter().filter(|(_, tag)| tag & plain != 0).map(|(stem, _)| *stem);
        stems.find_map(|stem| {
            let (written, meant) = (joint(stem, ending, old)?, joint(stem, ending, new.key));
            Some(match (written, meant) {
                (_, None) => format!("“{stem}” has an irregular {name}."),
                (_, Some(Joint::Doubled)) => {
                    format!("“{stem}” doubles its last letter before “-{ending}”.")
                }
                (_, Some(Joint::YToI)) => {
                    "After a consonant, “y” becomes “i” before the ending.".into()
                }
                (_, Some(Joint::WithE)) => format!("“{stem}” takes “-es”."),
                (Joint::Plain, Some(Joint::WithoutE)) => {
                    format!("“{stem}” drops its “e” before “-{ending}”.")
                }
                (Joint::Doubled, _) => format!("“{stem}” doubles no letter before “-{ending}”."),
                _ => format!("“{stem}” stays as it is before “-{ending}”."),
            })
        })
    })
}

/// How an ending is joined to a word.
#[derive(Clone, Copy)]
enum Joint {
    Plain,
    WithoutE,
    WithE,
    Doubled,
    YToI,
}

/// None if the word is not that stem with that ending.
fn joint(stem: &str, ending: &str, word: &str) -> Option<Joint> {
    let body = word.strip_suffix(ending)?;
    let (short, is_s) = (stem.strip_suffix('e'), ending == "s");
    let doubles = |stem: &str| {
        body.strip_prefix(stem).is_some_and(|rest| rest.len() == 1 && stem.ends_with(rest))
    };
    let with_i = stem.strip_suffix('y').and_then(|it| body.strip_prefix(it));
    Some(match () {
        () if body == stem => Joint::Plain,
        () if with_i == Some(if is_s { "ie" } else { "i" }) => Joint::YToI,
        () if is_s => return (body.strip_suffix('e') == Some(stem)).then_some(Joint::WithE),
        () if short == Some(body) => Joint::WithoutE,
        () if doubles(short.unwrap_or(stem)) => Joint::Doubled,
        () => return None,
    })
}
