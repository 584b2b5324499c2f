//! Real words that are wrongly split or joined: "to setup", "class rooms".

use gramd_plugin::{Edit, Edits, Model, Sentence, Token, WordFlags, WordId};

/// How many of the commonest words are looked at.
const COMMON: usize = 40_000;

/// A word is taken apart only if its parts were counted side by side this often.
const LEAST_PAIRS: u64 = 15;

/// Three ids. Joins are the two parts and the whole; splits, the whole and the two parts. Big-endian, so that bytes sort.
type Record = [u8; 12];

pub struct Compounds<'a> {
    joins: &'a [Record],
    splits: &'a [Record],
}

impl<'a> Compounds<'a> {
    pub fn new(model: Model<'a>) -> Self {
        let table = |name, record: fn(Model, [WordId; 3]) -> Option<[WordId; 3]>| {
            let build = || {
                let mut records: Vec<_> =
                    compounds(model).filter_map(|compound| record(model, compound)).collect();
                records.sort_unstable();
                records.into_iter().flatten().flat_map(|word| word.0.to_be_bytes()).collect()
            };
            model.cached(name, build).as_chunks().0
        };
        Self {
            joins: table("joins", |model, [first, second, whole]| {
                (model.count(&[whole]) * 10 > model.count(&[first, second]))
                    .then_some([first, second, whole])
            }),
            splits: table("splits", |model, [first, second, whole]| {
                (model.count(&[first, second]) >= LEAST_PAIRS).then_some([whole, first, second])
            }),
        }
    }

    /// Proposes joining a token to the one before it.
    pub fn propose_join(&self, sentence: &Sentence, second: Token, edits: &mut Edits) {
        let Some(first) =
            sentence.before(second).filter(|first| first.is_known() && second.is_known())
        else {
            return;
        };
        if let Some([_, _, whole]) = find(self.joins, &[first.id(), second.id()]) {
            edits.propose(
                Edit::splice_words(first.index()..second.index() + 1, &[whole])
                    .kind("join")
                    .likelihood(-2.2),
            );
        }
    }

    pub fn propose_split(&self, token: Token, edits: &mut Edits) {
        if let Some([_, first, second]) = find(self.splits, &[token.id()]) {
            edits.propose(
                Edit::splice_words(token.index()..token.index() + 1, &[first, second])
                    .kind("split")
                    .likelihood(-2.2),
            );
        }
    }
}

fn find(records: &[Record], start: &[WordId]) -> Option<[WordId; 3]> {
    let words = |record: &Record| -> [WordId; 3] {
        std::array::from_fn(|place| WordId(u32::from_be_bytes(record.as_chunks().0[place])))
    };
    let place = records.binary_search_by(|record| words(record)[..start.len()].cmp(start)).ok()?;
    Some(words(&records[place]))
}

/// Each way to cut a common word into two: the parts, then the whole.
fn compounds(model: Model) -> impl Iterator<Item = [WordId; 3]> {
    let is_plain = move |word: WordId| {
        let flags = model.info(word).flags;
        (word.0 as usize) < COMMON
            && flags.any(WordFlags::KNOWN)
            && !flags.any(WordFlags::NAME | WordFlags::ABBREVIATION | WordFlags::OFFENSIVE)
    };
    model.vocabulary().take(COMMON).filter(move |&whole| is_plain(whole)).flat_map(move |whole| {
        let key = model.key(whole);
        let part = move |part: &str| {
            model.id(part).filter(|&word| is_plain(word) && (part.len() > 1 || part == "a"))
        };
        (1..key.len())
            .filter_map(move |place| key.split_at_checked(place))
            .filter_map(move |(first, second)| Some([part(first)?, part(second)?, whole]))
    })
}
