//! The vocabulary, counts and probabilities, as host functions.

use std::ffi::c_void;
use std::ops::ControlFlow;

use gramd_judge::Judge;
use gramd_lookup::{BlendState, Model, Relation, WordId};
use gramd_plugin::abi;
use gramd_prose::Format;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Fault, serve, sized, slice, text};

/// The longest array of words that a plugin may pass.
const MAX_WORDS: usize = 1 << 24;

const _: () = assert!(
    size_of::<BlendState>() <= size_of::<abi::State>()
        && align_of::<BlendState>() <= align_of::<abi::State>()
);

/// A plugin's array for the host to fill.
///
/// # Safety
/// `items` must be null, or valid for writing `length` items, and not otherwise in use during `'a`.
pub(super) unsafe fn room<'a, T>(
    items: *mut T,
    length: usize,
) -> Result<&'a mut [std::mem::MaybeUninit<T>], Fault> {
    // SAFETY: the caller vouches for the pointer, and `slice` has checked it unless the length is 0.
    unsafe {
        Ok(if slice(items.cast::<std::mem::MaybeUninit<T>>(), length, MAX_WORDS)?.is_empty() {
            &mut []
        } else {
            std::slice::from_raw_parts_mut(items.cast(), length)
        })
    }
}

/// A plugin's array of word ids.
///
/// # Safety
/// As for [`slice`].
pub(super) unsafe fn word_ids<'a>(words: *const u32, length: usize) -> Result<&'a [WordId], Fault> {
    // SAFETY: the caller vouches for the pointer, and `WordId` is a transparent `u32`.
    unsafe { slice(words.cast(), length, MAX_WORDS) }
}

pub(super) unsafe extern "C" fn word_id(call: *mut abi::Call, word: abi::Str) -> u32 {
    serve(call, abi::ID_UNKNOWN, |call| {
        // SAFETY: the plugin lends its arguments until this function returns.
        Ok(call.scope.model.id(&gramd_prose::key(unsafe { text(word) }?)).0)
    })
}

pub(super) unsafe extern "C" fn word_key(call: *mut abi::Call, word: u32) -> abi::Str {
    serve(call, abi::Str::NONE, |call| Ok(call.scope.model.key(WordId(word)).into()))
}

pub(super) unsafe extern "C" fn word_spelling(call: *mut abi::Call, word: u32) -> abi::Str {
    serve(call, abi::Str::NONE, |call| Ok(call.scope.model.spelling(WordId(word)).into()))
}

pub(super) unsafe extern "C" fn word_info(
    call: *mut abi::Call,
    word: u32,
    info: *mut abi::WordInfo,
) {
    serve(call, (), |call| {
        let (model, word) = (call.scope.model, WordId(word));
        let entry = model.entry(word);
        // SAFETY: the plugin lends a struct of the size that it states.
        let size = unsafe { sized(info, size_of::<abi::WordInfo>(), "word info") }?.size;
        let filled = abi::WordInfo {
            size,
            count: model.count(&[word]),
            frequency: model.frequency(word),
            general_frequency: model.general_frequency(word),
            tags: entry.tags,
            flags: entry.flags | if model.is_known(word, entry) { abi::WORD_KNOWN } else { 0 },
            cluster: model.classes(word).cluster.into(),
            rarity: entry.rarity.into(),
        };
        // SAFETY: it is large enough.
        unsafe { info.write(filled) };
        Ok(())
    });
}

pub(super) unsafe extern "C" fn related(
    call: *mut abi::Call,
    word: u32,
    relation: u32,
    words: *mut u32,
    tags: *mut u32,
    capacity: usize,
) -> usize {
    serve(call, 0, |call| {
        let relation = match relation {
            abi::RELATION_FORMS => Relation::Forms,
            abi::RELATION_DERIVED => Relation::Derived,
            abi::RELATION_HOMOPHONES => Relation::Homophones,
            abi::RELATION_VARIANTS => Relation::Variants,
            _ => return Ok(0),
        };
        // SAFETY: the plugin lends two arrays of this capacity.
        let mut room = unsafe { room(words, capacity)?.iter_mut().zip(room(tags, capacity)?) };
        call.scope.model.related(WordId(word), relation, |related, tag| {
            if let Some((word_slot, tag_slot)) = room.next() {
                word_slot.write(related.0);
                tag_slot.write(tag);
            }
        });
        Ok(capacity - room.len())
    })
}

pub(super) unsafe extern "C" fn synonym(call: *mut abi::Call, word: u32, index: usize) -> abi::Str {
    serve(call, abi::Str::NONE, |call| {
        Ok(call.scope.model.synonym(WordId(word), index).map_or(abi::Str::NONE, Into::into))
    })
}

pub(super) unsafe extern "C" fn tokenize(
    call: *mut abi::Call,
    input: abi::Str,
    words: *mut u32,
    capacity: usize,
) -> usize {
    serve(call, 0, |call| {
        // SAFETY: the plugin lends the text, and an array of this capacity.
        let (input, room) = unsafe { (text(input)?, room(words, capacity)?) };
        let document = gramd_prose::parse(input, Format::Text);
        for (slot, token) in room.iter_mut().zip(&document.tokens) {
            slot.write(call.scope.model.id(document.key(token)).0);
        }
        Ok(document.tokens.len())
    })
}

pub(super) unsafe extern "C" fn count(
    call: *mut abi::Call,
    words: *const u32,
    length: usize,
) -> u64 {
    // SAFETY: the plugin lends an array of this length.
    serve(call, 0, |call| Ok(call.scope.model.count(unsafe { word_ids(words, length) }?)))
}

pub(super) unsafe extern "C" fn matches(
    call: *mut abi::Call,
    pattern: *const u32,
    length: usize,
    visit: Option<unsafe extern "C" fn(*mut c_void, *const u32, u64) -> bool>,
    data: *mut c_void,
) {
    serve(call, (), |call| {
        let visit = visit.ok_or("it asked for matches without a function to visit them")?;
        // SAFETY: the plugin lends an array of this length.
        let pattern = unsafe { word_ids(pattern, length) }?;
        let pattern: Vec<_> =
            pattern.iter().map(|&word| (word.0 != abi::ID_ANY).then_some(word)).collect();
        let visit = |words: &[WordId], count| {
            // SAFETY: the function and its data are the plugin's, and `WordId` is a transparent `u32`.
            if unsafe { visit(data, words.as_ptr().cast(), count) } {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        call.needing_part(|| call.scope.model.matches(&pattern, visit))
    });
}

pub(super) unsafe extern "C" fn bigram(call: *mut abi::Call, first: u32, second: u32) -> f32 {
    serve(call, 0.0, |call| Ok(call.scope.model.bigram(WordId(first), WordId(second))))
}

/// One of the judge's scores for a plugin's array of words.
///
/// # Safety
/// As for [`slice`].
unsafe fn score(
    call: *mut abi::Call,
    words: *const u32,
    length: usize,
    of: fn(&Judge, &Model, &[WordId]) -> f32,
) -> f32 {
    serve(call, 0.0, |call| {
        // SAFETY: the caller vouches for the array.
        Ok(of(call.scope.judge, call.scope.model, unsafe { word_ids(words, length) }?))
    })
}

pub(super) unsafe extern "C" fn grammaticality(
    call: *mut abi::Call,
    words: *const u32,
    length: usize,
) -> f32 {
    // SAFETY: the plugin lends an array of this length.
    unsafe { score(call, words, length, Judge::grammaticality) }
}

pub(super) unsafe extern "C" fn correctness(
    call: *mut abi::Call,
    words: *const u32,
    length: usize,
) -> f32 {
    // SAFETY: the plugin lends an array of this length.
    unsafe { score(call, words, length, Judge::correctness) }
}

pub(super) unsafe extern "C" fn reset(call: *mut abi::Call, state: *mut abi::State) {
    serve(call, (), |_| {
        // SAFETY: the plugin lends a state, in which a `BlendState` fits.
        let room = unsafe { room(state.cast::<BlendState>(), 1) }?;
        room[0].write(BlendState::EMPTY);
        Ok(())
    });
}

pub(super) unsafe extern "C" fn advance(
    call: *mut abi::Call,
    method: u32,
    state: *mut abi::State,
    word: u32,
    step: *mut abi::Step,
) {
    serve(call, (), |call| {
        // SAFETY: the plugin lends a state that `reset` filled, and any bits are a valid `BlendState`. It lends a step
        // of the size that it states.
        let (state, size) = unsafe {
            (
                room(state.cast::<BlendState>(), 1)?[0].assume_init_mut(),
                sized(step, size_of::<abi::Step>(), "step")?.size,
            )
        };
        let (model, word) = (call.scope.model, WordId(word));
        let blend = if method == abi::SCORE_WORDS {
            model.advance_words(state, word)
        } else {
            call.needing_part(|| model.advance_blend(state, word))?
        };
        let filled = abi::Step {
            size,
            score: blend.score,
            words: blend.words,
            general: blend.general,
            classes: blend.classes,
            order: blend.order.into(),
        };
        // SAFETY: it is large enough.
        unsafe { step.write(filled) };
        Ok(())
    });
}

pub(super) unsafe extern "C" fn table(
    call: *mut abi::Call,
    name: abi::Str,
    build: Option<unsafe extern "C" fn(*mut c_void, *mut abi::Sink) -> bool>,
    data: *mut c_void,
) -> abi::Str {
    serve(call, abi::Str::NONE, |call| {
        let build = build.ok_or("it asked for a table without a function to build it")?;
        let mut held =
            call.tables.try_borrow_mut().map_err(|_| "it asked for a table while building one")?;
        let scope = call.scope;
        // SAFETY: the plugin lends its arguments until this function returns.
        let key = xxh3_64_with_seed(
            unsafe { text(name) }?.as_bytes(),
            scope.plugin.build ^ scope.model.identity(),
        );
        let table = scope.tables.get(&scope.plugin.info().name, key, || {
            let mut bytes = Vec::<u8>::new();
            // SAFETY: the function and its data are the plugin's, and `write` takes the sink for what it is.
            let is_built = unsafe { build(data, (&raw mut bytes).cast()) };
            (is_built && call.fault.borrow().is_none()).then_some(bytes)
        });
        let Some(table) = table else { return Ok(abi::Str::NONE) };
        let bytes = (**table).into();
        if held.iter().all(|other| !std::sync::Arc::ptr_eq(other, &table)) {
            held.push(table);
        }
        Ok(bytes)
    })
}

pub(super) unsafe extern "C" fn write(sink: *mut abi::Sink, bytes: abi::Str) {
    // SAFETY: the sink is the vector that `table` is waiting on, and the plugin lends the bytes.
    if let (Some(sink), Ok(bytes)) = unsafe {
        (sink.cast::<Vec<u8>>().as_mut(), slice(bytes.ptr, bytes.len, isize::MAX as usize))
    } {
        sink.extend_from_slice(bytes);
    }
}
