//! Arrays of numbers, stored one after another in a cached table and read in place.

/// Little-endian `u32`s.
#[derive(Clone, Copy, Default)]
pub struct Numbers<'a>(pub &'a [[u8; 4]]);

impl<'a> Numbers<'a> {
    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn iter(self) -> impl Iterator<Item = u32> + use<'a> {
        self.0.iter().map(|&bytes| u32::from_le_bytes(bytes))
    }

    /// One of the lists that this array holds end to end. `starts` says where each begins and the last ends.
    pub fn list(self, starts: Numbers, index: usize) -> Numbers<'a> {
        let Some(&[start, end, ..]) = starts.0.get(index..) else { return Numbers::default() };
        Numbers(
            self.0
                .get(u32::from_le_bytes(start) as usize..u32::from_le_bytes(end) as usize)
                .unwrap_or_default(),
        )
    }
}

/// Each array after its length, and then `tail`.
pub fn join(arrays: &[&[u32]], tail: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for array in arrays {
        bytes.extend((array.len() as u32).to_le_bytes());
        bytes.extend(array.iter().flat_map(|number| number.to_le_bytes()));
    }
    bytes.extend(tail);
    bytes
}

/// The reverse of [`join`].
pub fn split<const N: usize>(mut bytes: &[u8]) -> Option<([Numbers<'_>; N], &[u8])> {
    let mut arrays = [Numbers::default(); N];
    for array in &mut arrays {
        let (length, rest) = bytes.split_first_chunk()?;
        let (numbers, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize * 4)?;
        (*array, bytes) = (Numbers(numbers.as_chunks().0), rest);
    }
    Some((arrays, bytes))
}
