//! The header at the start of a file and the directory of sections at its end.

use xxhash_rust::xxh3::xxh3_64;

use crate::Fault;

const MAGIC: &[u8; 8] = b"GRAMDIDX";
const SECTION_LEN: usize = 40;
pub(crate) const HEADER_LEN: usize = 64;
/// Rises only when older readers would misread a file. They pass over unknown kinds of section.
pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Header {
    pub version: u32,
    pub order: u32,
    pub file_len: u64,
    pub tokens: u64,
    pub directory_offset: u64,
    pub directory_checksum: u64,
    /// Of everything after the header.
    pub body_checksum: u64,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    WordText = 1,
    WordOffsets = 2,
    WordSlots = 3,
    Nodes = 4,
    WordSamples = 5,
    ParentSamples = 6,
    CountCodes = 7,
    CountValues = 8,
    Peaks = 9,
    ListOffsets = 10,
    Lists = 11,
    /// Only in a file of search lists: the checksum of the index that they belong to.
    Owner = 12,
}

/// A table of bit-packed rows, or plain bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Section {
    pub kind: u16,
    pub order: u8,
    pub position: u8,
    /// The bits in each field of a row.
    pub widths: [u8; 4],
    pub offset: u64,
    pub len: u64,
    pub rows: u64,
    /// For nodes: what one unit of probability and of back-off is worth.
    pub steps: [f32; 2],
}

fn array<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    std::array::from_fn(|i| bytes[at + i])
}

fn u64_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(array(bytes, at))
}

impl Header {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend([self.version, self.order].iter().flat_map(|n| n.to_le_bytes()));
        let Self { file_len, tokens, directory_offset, directory_checksum, .. } = *self;
        for number in [file_len, tokens, directory_offset, directory_checksum, self.body_checksum] {
            bytes.extend(number.to_le_bytes());
        }
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    pub fn decode(file: &[u8]) -> Result<Self, Fault> {
        let found = file.len() as u64;
        if file.is_empty() || !MAGIC.starts_with(&file[..file.len().min(MAGIC.len())]) {
            return Err(Fault::Foreign);
        }
        if file.len() < HEADER_LEN {
            return Err(Fault::CutShort { found, expected: HEADER_LEN as u64 });
        }
        let version = u32::from_le_bytes(array(file, 8));
        if xxh3_64(&file[..56]) != u64_at(file, 56) {
            return Err(Fault::Damaged(if version > VERSION {
                "its header fails its checksum and claims a newer format (if so, upgrade gramd)"
            } else {
                "its header does not match its checksum"
            }));
        }
        let header = Self {
            version,
            order: u32::from_le_bytes(array(file, 12)),
            file_len: u64_at(file, 16),
            tokens: u64_at(file, 24),
            directory_offset: u64_at(file, 32),
            directory_checksum: u64_at(file, 40),
            body_checksum: u64_at(file, 48),
        };
        if header.version > VERSION {
            Err(Fault::Newer { found: header.version, supported: VERSION })
        } else if found < header.file_len {
            Err(Fault::CutShort { found, expected: header.file_len })
        } else if found > header.file_len {
            Err(Fault::Damaged("there are bytes after its end"))
        } else {
            Ok(header)
        }
    }

    /// The file's sections, each of which is known to lie within it.
    pub fn sections(&self, file: &[u8]) -> Result<Vec<Section>, Fault> {
        let directory = usize::try_from(self.directory_offset).ok().and_then(|at| file.get(at..));
        let directory = directory
            .filter(|directory| xxh3_64(directory) == self.directory_checksum)
            .ok_or(Fault::Damaged("its directory does not match its checksum"))?;
        let sections: Vec<_> = directory.chunks_exact(SECTION_LEN).map(Section::decode).collect();
        if sections.iter().all(|section| section.fits(self.directory_offset)) {
            Ok(sections)
        } else {
            Err(Fault::Damaged("a section lies outside the file"))
        }
    }
}

impl Section {
    pub fn new(kind: Kind, order: usize, position: usize) -> Self {
        Self { kind: kind as u16, order: order as u8, position: position as u8, ..Self::default() }
    }

    pub fn name(&self) -> (u16, u8, u8) {
        (self.kind, self.order, self.position)
    }

    pub fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.kind.to_le_bytes());
        bytes.extend([self.order, self.position]);
        bytes.extend(self.widths);
        bytes.extend([self.offset, self.len, self.rows].iter().flat_map(|n| n.to_le_bytes()));
        bytes.extend(self.steps.iter().flat_map(|step| step.to_le_bytes()));
    }

    fn decode(bytes: &[u8]) -> Self {
        Self {
            kind: u16::from_le_bytes(array(bytes, 0)),
            order: bytes[2],
            position: bytes[3],
            widths: array(bytes, 4),
            offset: u64_at(bytes, 8),
            len: u64_at(bytes, 16),
            rows: u64_at(bytes, 24),
            steps: [32, 36].map(|at| f32::from_le_bytes(array(bytes, at))),
        }
    }

    fn fits(&self, end: u64) -> bool {
        let row_bits: u128 = self.widths.iter().map(|&width| u128::from(width)).sum();
        self.offset.checked_add(self.len).is_some_and(|own_end| own_end <= end)
            && self.widths.iter().all(|&width| width <= 56)
            && u128::from(self.rows) * row_bits.max(1) <= u128::from(self.len) * 8
    }
}
