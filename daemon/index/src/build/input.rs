//! Reads streams of any length, compressed or not, in blocks of whole lines.

use std::io::{self, BufReader, Read};

use flate2::bufread::MultiGzDecoder;
use memchr::memmem;

/// The contents of a gzip or zstd stream, or else the stream itself. Its name plays no part.
pub fn decompressed<'a>(
    mut stream: impl Read + Send + 'a,
) -> io::Result<Box<dyn Read + Send + 'a>> {
    let mut start = Vec::new();
    stream.by_ref().take(4).read_to_end(&mut start)?;
    let whole = BufReader::with_capacity(1 << 16, io::Cursor::new(start.clone()).chain(stream));
    Ok(match start[..] {
        [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(whole)),
        // A frame, or one of the skippable frames that pzstd begins with.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
            let mut decoder = zstd::Decoder::with_buffer(whole)?;
            decoder.window_log_max(31)?;
            Box::new(decoder)
        }
        [0xfd, b'7', b'z', b'X'] | [b'B', b'Z', b'h', b'1'..=b'9'] | [b'P', b'K', 3, 4] => {
            return Err(io::Error::other("only gzip and zstd are read; unpack it first"));
        }
        _ => Box::new(whole),
    })
}

/// Blocks of about a mebibyte. Each ends at an empty line if it has one, or else at the end of a
/// line. A line that fills a block is cut at a space, or failing that between characters.
pub struct Blocks<R> {
    stream: Option<R>,
    rest: Vec<u8>,
}

impl<R: Read> Blocks<R> {
    pub const LEN: usize = 1 << 20;

    pub fn new(stream: R) -> Self {
        Self { stream: Some(stream), rest: Vec::new() }
    }
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut stream, mut block) = (self.stream.take()?, std::mem::take(&mut self.rest));
        let wanted = (Self::LEN - block.len()) as u64;
        if let Err(error) = stream.by_ref().take(wanted).read_to_end(&mut block) {
            return Some(Err(error));
        }
        if block.len() == Self::LEN {
            let after = |mark: &[u8]| memmem::rfind(&block, mark).map(|at| at + mark.len());
            let end = after(b"\n\n").max(after(b"\n\r\n")).or_else(|| after(b"\n"));
            let character =
                || block.iter().rposition(|byte| byte & 0xc0 != 0x80).filter(|&at| at > 0);
            let end = end.or_else(|| after(b" ")).or_else(character).unwrap_or(block.len());
            (self.stream, self.rest) = (Some(stream), block.split_off(end));
        }
        (!block.is_empty()).then_some(Ok(block))
    }
}
