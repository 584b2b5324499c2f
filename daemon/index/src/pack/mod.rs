//! A compact form of [`Counts`] for shipping inside the program.
//!
//! Unlike an index, a pack is read only by the release that carries it, so its form may change.

mod coder;
mod level;
mod predict;

use xxhash_rust::xxh3::xxh3_64;

use crate::counts::Level;
use crate::{Counts, Error, MAX_ORDER, RESERVED_WORDS, Result};

const MAGIC: &[u8] = b"GRAMDPK2";
const CUT_SHORT: Error = Error::BadPack("they are cut short");

impl Counts {
    /// Compresses the counts, which must fit in 32 bits, with their vocabulary.
    pub fn pack(&self) -> Result<Vec<u8>> {
        self.pack_after(&compress(&self.spelled_out())?)
    }

    /// Leaves out the vocabulary, which [`Counts::unpack_with_vocabulary`] must then be given.
    pub fn pack_without_vocabulary(&self) -> Result<Vec<u8>> {
        self.pack_after(&[])
    }

    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        Self::unpack_with_vocabulary(bytes, Self::unpack_vocabulary(bytes)?)
    }

    /// Reads only the words of a pack, which is quick.
    pub fn unpack_vocabulary(bytes: &[u8]) -> Result<Vec<String>> {
        let compressed = Input::open(bytes)?.bytes()?;
        if compressed.is_empty() {
            return Err(Error::BadPack("they were packed without their vocabulary"));
        }
        let text = decompress(compressed)?;
        let words =
            text.split(|&byte| byte == SEPARATOR).map(|word| String::from_utf8(word.into()));
        words.collect::<Result<_, _>>().map_err(|_| Error::BadPack("a word is not UTF-8"))
    }

    pub fn unpack_with_vocabulary(bytes: &[u8], vocabulary: Vec<String>) -> Result<Self> {
        let mut input = Input::open(bytes)?;
        input.bytes()?;
        let mut counts = Self { vocabulary, levels: Vec::new(), scratch: Default::default() };
        if input.number()? != xxh3_64(&counts.spelled_out()) {
            return Err(Error::BadPack("they belong to another vocabulary"));
        }
        let (order, unigrams) = (input.size()?, decompress(input.bytes()?)?);
        if !(1..=MAX_ORDER).contains(&order) || counts.vocabulary.len() < RESERVED_WORDS.len() {
            return Err(Error::BadPack("their order or vocabulary is out of range"));
        }
        let mut unigrams = Input(&unigrams);
        let unigrams =
            counts.vocabulary.iter().map(|_| Ok(unigrams.size()? as u64)).collect::<Result<_>>()?;
        counts.levels.push(Level::unigrams(unigrams));
        for depth in 1..order {
            let (level, first_child) = level::unpack(&counts.levels, &mut input)?;
            counts.levels[depth - 1].first_child = first_child;
            counts.levels.push(level);
        }
        Ok(counts)
    }

    fn spelled_out(&self) -> Vec<u8> {
        self.vocabulary.iter().map(String::as_bytes).collect::<Vec<_>>().join(&SEPARATOR)
    }

    fn pack_after(&self, vocabulary: &[u8]) -> Result<Vec<u8>> {
        if self.levels.iter().flat_map(|level| &*level.counts).any(|&count| count > u32::MAX.into())
        {
            return Err(Error::Invalid(format!("cannot pack a count over {}", u32::MAX)));
        }
        let (mut output, mut unigrams) = (MAGIC.to_vec(), Vec::new());
        put_bytes(&mut output, vocabulary);
        put(&mut output, xxh3_64(&self.spelled_out()));
        put(&mut output, self.order() as u64);
        self.levels[0].counts.iter().for_each(|&count| put(&mut unigrams, count));
        put_bytes(&mut output, &compress(&unigrams)?);
        for depth in 1..self.order() {
            level::pack(&self.levels[..depth], &self.levels[depth], &mut output)?;
        }
        output.extend(xxh3_64(&output).to_le_bytes());
        Ok(output)
    }
}

/// Stands between words, and never occurs in UTF-8.
const SEPARATOR: u8 = 0xff;

fn compress(bytes: &[u8]) -> Result<Vec<u8>> {
    zstd::bulk::compress(bytes, 19).map_err(|cause| Error::Invalid(format!("cannot pack: {cause}")))
}

fn decompress(bytes: &[u8]) -> Result<Vec<u8>> {
    zstd::decode_all(bytes).map_err(|_| Error::BadPack("their words do not decompress"))
}

fn put(output: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        output.push(number as u8 | 0x80);
        number >>= 7;
    }
    output.push(number as u8);
}

fn put_bytes(output: &mut Vec<u8>, bytes: &[u8]) {
    put(output, bytes.len() as u64);
    output.extend(bytes);
}

/// The unread part of a pack.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self> {
        let (body, checksum) = bytes.split_last_chunk().ok_or(CUT_SHORT)?;
        let rest = body.strip_prefix(MAGIC).ok_or(Error::BadPack("their form is unknown"))?;
        if xxh3_64(body) != u64::from_le_bytes(*checksum) {
            return Err(Error::BadPack("they do not match their checksum"));
        }
        Ok(Self(rest))
    }

    fn number(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = *self.0.split_off_first().ok_or(CUT_SHORT)?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
        }
        Ok(number)
    }

    fn size(&mut self) -> Result<usize> {
        let size = u32::try_from(self.number()?);
        size.map(|size| size as usize).map_err(|_| Error::BadPack("a size is out of range"))
    }

    fn bytes(&mut self) -> Result<&'a [u8]> {
        let len = self.size()?;
        self.0.split_off(..len).ok_or(CUT_SHORT)
    }
}
