//! The list of misspellings, which the step `misspellings` of the model's recipe writes.

use std::io::read_to_string;
use std::sync::LazyLock;

use flate2::read::GzDecoder;
use foldhash::HashMap;

const LENGTHS: std::ops::RangeInclusive<usize> = 3..=40;

/// Each line has corrections with commas between them, and then their misspellings after spaces.
static TEXT: LazyLock<String> = LazyLock::new(|| {
    let packed = include_bytes!("../data/misspellings.txt.gz");
    read_to_string(GzDecoder::new(&packed[..])).expect("the embedded list is sound")
});

pub struct List(HashMap<&'static [u8], &'static str>);

pub fn get() -> &'static List {
    static LIST: LazyLock<List> = LazyLock::new(|| {
        let lines = TEXT.lines().filter_map(|line| line.split_once(' '));
        let pairs =
            lines.flat_map(|(right, all)| all.split(' ').map(move |it| (it.as_bytes(), right)));
        List(pairs.collect())
    });
    &LIST
}

impl List {
    /// With commas between them.
    #[inline]
    pub fn corrections(&self, word: &str) -> Option<&'static str> {
        let mut buffer = [0; *LENGTHS.end()];
        let key = buffer.get_mut(..word.len()).filter(|key| LENGTHS.contains(&key.len()))?;
        key.copy_from_slice(word.as_bytes());
        key.make_ascii_lowercase();
        self.0.get(&*key).copied()
    }
}
