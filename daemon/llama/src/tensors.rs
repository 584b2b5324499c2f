//! Reads `model.safetensors` one tensor at a time, so that the whole file is never in memory.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use safetensors::Dtype;
use safetensors::tensor::Metadata;

use crate::Cause;

const MOST_HEADER_BYTES: u64 = 16 << 20;

/// The upper half of an `f32`, little-endian.
pub(crate) type Bf16 = [u8; 2];

pub(crate) fn widen(number: Bf16) -> f32 {
    f32::from_bits(u32::from(u16::from_le_bytes(number)) << 16)
}

pub(crate) struct Tensors {
    file: File,
    metadata: Metadata,
    /// Where the header ends.
    start: u64,
}

impl Tensors {
    pub fn open(path: &Path) -> Result<Self, Cause> {
        let mut file = File::open(path)?;
        let mut prefix = [0; 8];
        let length = file.read_exact(&mut prefix).map(|()| u64::from_le_bytes(prefix));
        let length = length.ok().filter(|&length| length <= MOST_HEADER_BYTES);
        let length = length.ok_or("it is not in the safetensors format")?;
        let mut header = Vec::new();
        (&mut file).take(length).read_to_end(&mut header)?;
        let metadata: Metadata = serde_json::from_slice(&header)?;
        let (start, size) = (8 + length, file.metadata()?.len());
        let whole = start.saturating_add(metadata.data_len() as u64);
        if size != whole {
            return Err(format!("it has {size} bytes, and its header says {whole}").into());
        }
        Ok(Self { file, metadata, start })
    }

    /// The numbers of the tensor `model.NAME.weight`, as stored.
    pub fn stored(&mut self, name: &str, shape: &[usize]) -> Result<Vec<Bf16>, Cause> {
        let name = format!("model.{name}.weight");
        let info = self.metadata.info(&name).ok_or_else(|| format!("it has no tensor {name}"))?;
        if (info.dtype, &info.shape[..]) != (Dtype::BF16, shape) {
            let (dtype, found) = (info.dtype, &info.shape);
            return Err(format!("{name} is {dtype} {found:?}, and must be BF16 {shape:?}").into());
        }
        let mut numbers = vec![[0; 2]; shape.iter().product()];
        self.file.seek(SeekFrom::Start(self.start + info.data_offsets.0 as u64))?;
        self.file.read_exact(numbers.as_flattened_mut())?;
        if !numbers.iter().fold(true, |all, &number| all & widen(number).is_finite()) {
            return Err(format!("{name} has numbers that are not finite").into());
        }
        Ok(numbers)
    }

    pub fn floats(&mut self, name: &str, shape: &[usize]) -> Result<Vec<f32>, Cause> {
        Ok(self.stored(name, shape)?.into_iter().map(widen).collect())
    }
}
