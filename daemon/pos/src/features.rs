//! What the model sees of a word and its neighbours. After a change here, it has to be trained again.

/// What was known of a word when the model was made. All 0 for a word that it does not have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Profile {
    /// The same for words that a dictionary gives the same parts of speech.
    pub class: u16,
    /// The same for words that are used alike.
    pub cluster: u16,
}

const SEED: u32 = 0x811C_9DC5;

/// FNV-1a, over whole numbers, with a shift so that their high bits count too.
fn mix(hash: u32, part: u32) -> u32 {
    let hash = (hash ^ part).wrapping_mul(0x0100_0193).wrapping_mul(0x9E37_79B1);
    hash ^ hash >> 15
}

fn hash_letters(letters: impl IntoIterator<Item = char>) -> u32 {
    letters.into_iter().fold(SEED, |hash, letter| mix(hash, letter.into()))
}

fn folded(word: &str) -> impl Iterator<Item = char> {
    word.chars().flat_map(char::to_lowercase).map(|letter| match letter {
        '’' | '‘' => '\'',
        '“' | '”' => '"',
        '0'..='9' => '0',
        other => other,
    })
}

/// Stands for a word in any letter case.
pub fn word_hash(word: &str) -> u32 {
    hash_letters(folded(word))
}

/// The hashes of a word's sides. All 0 for the places before and after a sentence.
#[derive(Clone, Copy, Default)]
struct Word {
    key: u32,
    /// Its kinds of character, without repeats: `Xx`, `0.0`.
    shape: u32,
    prefixes: [u32; 3],
    suffixes: [u32; 5],
    class: u32,
    cluster: u32,
    /// The key of a function word or a mark, and the class of any other word.
    frame: u32,
}

impl Word {
    fn new(text: &str, profile_of: impl Fn(u32) -> Profile) -> Self {
        let letters: Vec<_> = folded(text).collect();
        let key = hash_letters(letters.iter().copied());
        let kind = |letter: char| match letter {
            _ if letter.is_uppercase() => 'X',
            _ if letter.is_alphabetic() => 'x',
            _ if letter.is_numeric() => '0',
            other => other,
        };
        let mut shape: Vec<_> = text.chars().map(kind).collect();
        shape.dedup();
        let Profile { class, cluster } = profile_of(key);
        let class = u32::from(class) + 1;
        Self {
            key,
            shape: hash_letters(shape),
            prefixes: std::array::from_fn(|less| {
                hash_letters(letters.iter().copied().take(less + 1))
            }),
            suffixes: std::array::from_fn(|less| {
                hash_letters(letters.iter().copied().rev().take(less + 1))
            }),
            class,
            cluster: u32::from(cluster) + 1,
            frame: if letters.len() <= 4 { key } else { class },
        }
    }
}

/// Gives `visit` each word's place with each of its features.
pub fn each_feature(
    words: &[&str],
    profile_of: impl Fn(u32) -> Profile,
    mut visit: impl FnMut(usize, u32),
) {
    let all: Vec<_> = words.iter().map(|word| Word::new(word, &profile_of)).collect();
    let count =
        |is_first: fn(char) -> bool| words.iter().filter(|it| it.starts_with(is_first)).count();
    let (capitals, small) = (count(char::is_uppercase), count(char::is_lowercase));
    // In a title, or where the writer uses none, capitals say little.
    let capitals = (4 * capitals).div_ceil((capitals + small).max(1)) as u32;
    // The nearest auxiliary decides between a verb's forms, also across an adverb or a subject.
    const AUXILIARIES: [&str; 26] = [
        "am", "are", "is", "was", "were", "be", "been", "being", "has", "have", "had", "'ve", "'s",
        "do", "does", "did", "to", "will", "would", "can", "could", "should", "may", "might",
        "must", "get",
    ];
    let auxiliaries = AUXILIARIES.map(|word| hash_letters(word.chars()));
    let (mut auxiliary, mut quotes) = (None, 0);
    for (place, word) in all.iter().enumerate() {
        let near =
            |step: isize| all.get(place.wrapping_add_signed(step)).copied().unwrap_or_default();
        let [second_before, before, after, second_after] = [-2, -1, 1, 2].map(near);
        let (governor, distance) =
            auxiliary.map_or((0, 0), |(key, at): (u32, usize)| (key, (place - at).min(5) as u32));
        let is_quote = word.key == hash_letters(['"']);
        let features: [&[u32]; _] = [
            &[],
            &[word.key],
            &[word.key, word.shape],
            &[word.shape, u32::from(place == 0), capitals],
            &[word.class],
            &[word.class, word.shape, u32::from(place == 0)],
            &[word.class, word.shape, capitals],
            &[word.cluster],
            &[word.cluster, word.shape],
            &[word.prefixes[0]],
            &[word.prefixes[1]],
            &[word.prefixes[2]],
            &[word.suffixes[0], word.shape],
            &[word.suffixes[1]],
            &[word.suffixes[2]],
            &[word.suffixes[3]],
            &[word.suffixes[4]],
            &[before.key],
            &[after.key],
            &[second_before.key],
            &[second_after.key],
            &[before.key, word.key],
            &[word.key, after.key],
            &[before.suffixes[1]],
            &[after.suffixes[1]],
            &[before.class],
            &[after.class],
            &[second_before.class],
            &[second_after.class],
            &[before.cluster],
            &[after.cluster],
            &[second_before.cluster],
            &[second_after.cluster],
            &[before.frame, word.class],
            &[word.class, after.frame],
            &[before.class, word.key],
            &[word.key, after.class],
            &[word.key, second_after.class],
            &[before.cluster, word.class],
            &[word.class, after.cluster],
            &[second_before.frame, before.frame],
            &[before.frame, after.frame],
            &[after.frame, second_after.frame],
            &[before.shape, word.shape, after.shape],
            &[word.shape, after.shape, second_after.shape],
            &[governor, distance],
            &[governor, distance, word.class],
            &[if is_quote { quotes % 2 + 1 } else { 0 }],
        ];
        for (number, parts) in features.iter().enumerate() {
            visit(
                place,
                parts.iter().fold(mix(SEED, number as u32), |hash, &part| mix(hash, part)),
            );
        }
        quotes += u32::from(is_quote);
        if auxiliaries.contains(&word.key) {
            auxiliary = Some((word.key, place));
        }
    }
}
