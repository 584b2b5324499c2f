//! From a file's bytes to text, and from places in that text back to the bytes.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::code_page;

/// How much of a file decides whether it is text. Git looks at as much.
const SAMPLE_BYTES: usize = 8000;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
    /// That of another script, such as Windows-1251 or GBK.
    CodePage(&'static encoding_rs::Encoding),
}

impl Encoding {
    /// The bytes of `text`, or `None` if the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 => Some(text.as_bytes().to_vec()),
            Self::Utf16Le => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Self::Utf16Be => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Self::Windows1252 => Self::CodePage(WINDOWS_1252).encode(text),
            Self::CodePage(code_page) => {
                let (bytes, _, lossy) = code_page.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }

    fn is_utf16(self) -> bool {
        matches!(self, Self::Utf16Le | Self::Utf16Be)
    }
}

/// A file's text, without its byte order mark and with its line ends as they are.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    /// The bytes look like another script, but fit no code page.
    pub is_garbled: bool,
    mark_len: usize,
    /// How many stored bytes each character outside ASCII has. Empty for UTF-8 and UTF-16.
    widths: Vec<u8>,
}

/// Decodes UTF-8, UTF-16 or a legacy code page. Returns `None` for a binary file.
///
/// Unless they spell another script, bytes that are not UTF-8 are read as Windows-1252 one by one,
/// so that a file which was edited in both encodings reads as its authors meant it.
pub fn decode(mut bytes: Vec<u8>) -> Option<Decoded> {
    let (encoding, mark_len) = sniff(&bytes)?;
    if encoding.is_utf16() {
        let decoder = if encoding == Encoding::Utf16Le { UTF_16LE } else { UTF_16BE };
        let text = decoder.decode_without_bom_handling(&bytes[mark_len..]).0.into_owned();
        return Some(Decoded { text, encoding, is_garbled: false, mark_len, widths: Vec::new() });
    }
    bytes.drain(..mark_len);
    Some(match String::from_utf8(bytes) {
        Ok(text) => Decoded { text, encoding, is_garbled: false, mark_len, widths: Vec::new() },
        Err(error) => decode_mixed(error.as_bytes(), mark_len),
    })
}

/// Whether a file that starts with these bytes is something other than text.
pub fn is_binary(start: &[u8]) -> bool {
    sniff(start).is_none()
}

/// The encoding, as far as a file's start tells, and the length of its byte order mark.
fn sniff(bytes: &[u8]) -> Option<(Encoding, usize)> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let (encoding, mark_len) = match sample {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
        [0xFF, 0xFE, ..] => (Encoding::Utf16Le, 2),
        [0xFE, 0xFF, ..] => (Encoding::Utf16Be, 2),
        _ if !sample.contains(&0) => return Some((Encoding::Utf8, 0)),
        _ if mostly_ascii(sample, u16::from_le_bytes) => (Encoding::Utf16Le, 0),
        _ if mostly_ascii(sample, u16::from_be_bytes) => (Encoding::Utf16Be, 0),
        _ => return None,
    };
    let has_nul = if encoding.is_utf16() {
        sample.as_chunks().0.contains(&[0, 0])
    } else {
        sample.contains(&0)
    };
    (!has_nul).then_some((encoding, mark_len))
}

fn mostly_ascii(sample: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = sample.as_chunks();
    let printable = pairs.iter().filter(|&&pair| matches!(unit(pair), 9 | 10 | 13 | 32..127));
    printable.count() * 4 > pairs.len() * 3
}

fn decode_mixed(bytes: &[u8], mark_len: usize) -> Decoded {
    let mut text = String::with_capacity(bytes.len());
    let mut widths = Vec::new();
    let mut single = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        widths.extend(chunk.valid().chars().filter(|c| !c.is_ascii()).map(|c| c.len_utf8() as u8));
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        widths.extend(chunk.invalid().iter().map(|_| 1));
        single += chunk.invalid().len();
    }
    let multibyte = widths.len() - single;
    // Curly quotes, dashes and no-break spaces are letters in some code pages.
    let is_punctuation = |byte: &u8| matches!(byte, ..0x80 | 0x85 | 0x91..=0x97 | 0xA0);
    // Text in a code page has some sequences that are valid UTF-8 by chance.
    let may_be_code_page =
        mark_len == 0 && multibyte < 2 * single && !bytes.iter().all(is_punctuation);
    if may_be_code_page && let Some(reading) = code_page::read(bytes) {
        let code_page::Reading { code_page, text, widths } = reading;
        let encoding = Encoding::CodePage(code_page);
        return Decoded { text, encoding, is_garbled: false, mark_len, widths };
    }
    let is_utf8 = mark_len > 0 || multibyte > single;
    let encoding = if is_utf8 { Encoding::Utf8 } else { Encoding::Windows1252 };
    let is_garbled = may_be_code_page && has_other_script(bytes);
    Decoded { text, encoding, is_garbled, mark_len, widths }
}

/// Western text has its accents and quotes in ones and twos; other scripts come in long runs.
fn has_other_script(bytes: &[u8]) -> bool {
    let (mut in_words, mut all) = (0, 0);
    for run in bytes.split(u8::is_ascii).filter(|run| str::from_utf8(run).is_err()) {
        all += run.len();
        if run.len() >= 4 && run.iter().any(|&byte| byte != run[0]) {
            in_words += run.len();
        }
    }
    2 * in_words > all
}

impl Decoded {
    pub fn stored_offsets(&self) -> StoredOffsets<'_> {
        StoredOffsets { decoded: self, text: 0, stored: self.mark_len, widths: &self.widths }
    }
}

/// Turns offsets into the text into offsets into the file, in one pass if they come in order.
#[derive(Clone)]
pub struct StoredOffsets<'a> {
    decoded: &'a Decoded,
    text: usize,
    stored: usize,
    widths: &'a [u8],
}

impl StoredOffsets<'_> {
    /// `offset` must lie on a character boundary of the text.
    pub fn at(&mut self, offset: usize) -> usize {
        if offset < self.text {
            *self = self.decoded.stored_offsets();
        }
        let passed = &self.decoded.text[self.text..offset];
        if self.decoded.encoding.is_utf16() {
            self.stored += 2 * passed.encode_utf16().count();
        } else if self.decoded.widths.is_empty() {
            self.stored += passed.len();
        } else {
            let ascii = passed.bytes().filter(u8::is_ascii).count();
            let (before, after) = self.widths.split_at(passed.chars().count() - ascii);
            self.stored += ascii + before.iter().map(|&width| usize::from(width)).sum::<usize>();
            self.widths = after;
        }
        self.text = offset;
        self.stored
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn utf8_and_windows_1252_in_one_file_both_read_well() {
        let decoded = decode(b"caf\xC3\xA9 isn\x92t na\xC3\xAFve".to_vec()).unwrap();
        assert_eq!(decoded.text, "café isn’t naïve");
        assert_eq!(decoded.encoding, Encoding::Utf8);
        assert_eq!(decoded.stored_offsets().at("café isn’t".len()), 11);
    }

    #[test]
    fn the_code_pages_of_other_scripts_are_detected_and_offsets_follow_their_bytes() {
        use encoding_rs::*;
        for (code_page, words) in [
            (WINDOWS_1251, "Откройте файл и сохраните его"),
            (KOI8_U, "Откройте файл и сохраните его"),
            (WINDOWS_1253, "Ανοίξτε το αρχείο"),
            (GBK, "打开文件并保存"),
            (BIG5, "開啟檔案並儲存這份文件"),
            (SHIFT_JIS, "ファイルを表示する"),
            (SHIFT_JIS, "ソース"),
            (EUC_JP, "ファイルを開いてください"),
            (EUC_KR, "파일을 열고 저장하세요"),
        ] {
            let text = format!("Open it: {words}\nThen close it.");
            let decoded = decode(code_page.encode(&text).0.into_owned()).unwrap();
            assert_eq!((&decoded.text, decoded.is_garbled), (&text, false));
            let mut offsets = decoded.stored_offsets();
            for (at, _) in text.char_indices() {
                assert_eq!(offsets.at(at), code_page.encode(&text[..at]).0.len());
            }
        }
    }

    #[test]
    fn western_accents_and_quotes_are_no_other_script() {
        for text in [
            "————— “Größe”, «\u{a0}Été\u{a0}», ação, “café…”",
            "It isn’t, and they’re not.",
            "“It’s” “a” ‘b’",
            "A naïve café in São Paulo, © 2020, ±5°",
            "Größe",
            "ação",
            "“Wait…”—“No.”",
            "He said—“no”—and left…”",
        ] {
            let decoded = decode(WINDOWS_1252.encode(text).0.into_owned()).unwrap();
            assert_eq!(
                (decoded.encoding, decoded.is_garbled),
                (Encoding::Windows1252, false),
                "{text}"
            );
        }
    }

    #[test]
    fn utf16_needs_no_mark() {
        for encoding in [Encoding::Utf16Le, Encoding::Utf16Be] {
            let decoded = decode(encoding.encode("A short note.\n").unwrap()).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.encoding), ("A short note.\n", encoding));
        }
    }

    #[test]
    fn binary_files_are_not_text() {
        assert!(is_binary(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"));
        assert!(is_binary(b"\xFF\xFE\0\0a\0\0\0"));
        assert!(!is_binary(b""));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn an_offset_is_the_length_of_the_stored_prefix(text in "[a-c \r\né’🦊]{0,30}") {
            use Encoding::*;
            for (encoding, mark) in [
                (Utf8, ""), (Utf8, "\u{feff}"), (Utf16Le, "\u{feff}"), (Utf16Be, "\u{feff}"),
                (Windows1252, ""),
            ] {
                // "é’’" in Windows-1252 happens to be valid UTF-8, which wins.
                let text = text.replace("é’", "é ’");
                let stored = |text: &str| encoding.encode(&format!("{mark}{text}"));
                let Some(bytes) = stored(&text) else { continue };
                let decoded = decode(bytes).unwrap();
                prop_assert_eq!(&decoded.text, &text);
                let mut offsets = decoded.stored_offsets();
                for (at, _) in text.char_indices().chain(text.char_indices().rev()) {
                    prop_assert_eq!(offsets.at(at), stored(&text[..at]).unwrap().len());
                }
            }
        }

        #[test]
        fn any_bytes_map_back_to_their_own_length(bytes in prop::collection::vec(1u8..0xFE, 0..40)) {
            let decoded = decode(bytes.clone()).unwrap();
            prop_assert_eq!(decoded.stored_offsets().at(decoded.text.len()), bytes.len());
        }
    }
}
