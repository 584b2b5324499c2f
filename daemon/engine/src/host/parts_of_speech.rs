//! Parts of speech, as a host function. Nothing is tagged until a check asks.

use std::sync::LazyLock;

use gramd_plugin::abi;
use gramd_pos::{Damaged, TAGS, Tagger};

use super::output::in_check;
use super::{Fault, sized, text};

static TAGGER: LazyLock<Result<Tagger, Damaged>> =
    LazyLock::new(|| Tagger::new(gramd_model::PARTS_OF_SPEECH));

/// What the tagger reads in place of code and of a URL: a noun that can be nothing else.
const NOUN: &str = "software";

fn tag(tokens: &[abi::Token]) -> Result<Vec<abi::PartOfSpeech>, Fault> {
    let split = |token: &abi::Token| match token.kind {
        abi::KIND_CODE | abi::KIND_URL => Ok((NOUN, "")),
        // SAFETY: the host's own tokens borrow their text for longer than the call.
        _ => unsafe { text(token.text) }.map(gramd_pos::split),
    };
    let halves = tokens.iter().map(split).collect::<Result<Vec<_>, _>>()?;
    let words = halves.iter().flat_map(|&(word, ending)| {
        [word].into_iter().chain(Some(ending).filter(|it| !it.is_empty()))
    });
    let tags = TAGGER.as_ref().map_err(ToString::to_string)?.tag(&words.collect::<Vec<_>>());
    let mut tags = tags.into_iter().map(|tag| abi::Str::from(TAGS[tag]));
    let mut next = || tags.next().unwrap_or(abi::Str::NONE);
    let part = |&(_, ending): &(&str, &str)| abi::PartOfSpeech {
        size: 0,
        tag: next(),
        ending: ending.into(),
        ending_tag: if ending.is_empty() { abi::Str::NONE } else { next() },
    };
    Ok(halves.iter().map(part).collect())
}

pub(super) unsafe extern "C" fn part_of_speech(
    call: *mut abi::Call,
    sentence: u32,
    token: u32,
    room: *mut abi::PartOfSpeech,
) {
    in_check(call, |call, passage, _| {
        passage.span(sentence, token, 1)?;
        // SAFETY: the plugin lends a struct whose size it has set.
        let size = unsafe { sized(room, size_of::<abi::PartOfSpeech>(), "part of speech") }?.size;
        let mut tagged = call.parts_of_speech.borrow_mut();
        let parts = tagged.entry(sentence).or_default();
        if parts.is_empty() {
            *parts = tag(passage.tokens(sentence))?;
        }
        // SAFETY: `sized` found room for a whole struct.
        unsafe { room.write(abi::PartOfSpeech { size, ..parts[token as usize] }) };
        Ok(())
    });
}
