//! Detects and decodes code pages of other scripts, such as Windows-1251, GBK and Shift-JIS.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding};

/// How many bytes of lines that are not plain ASCII decide the code page.
const SAMPLE_BYTES: usize = 64 << 10;

/// A text, and for each of its characters outside ASCII the number of bytes that it is stored in.
pub struct Reading {
    pub code_page: &'static Encoding,
    pub text: String,
    pub widths: Vec<u8>,
}

/// `None` unless the bytes are valid in a code page in which they spell words of another script.
/// A few accents or curly quotes are too little to go by, and are left to Windows-1252.
pub fn read(bytes: &[u8]) -> Option<Reading> {
    let code_page = guess(bytes);
    if code_page == encoding_rs::WINDOWS_1252 {
        return None;
    }
    decode(bytes, code_page).filter(|reading| has_word_of_other_script(&reading.text))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut room = SAMPLE_BYTES;
    // No code page has a line feed inside a character.
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()) {
        let line = &line[Encoding::ascii_valid_up_to(line).saturating_sub(2)..];
        detector.feed(&line[..line.len().min(room)], false);
        room = room.saturating_sub(line.len());
        if room == 0 {
            break;
        }
    }
    if room > 0 {
        detector.feed(b"\n", true);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Feeds one byte at a time, since encoding a character again need not give its stored bytes.
fn decode(bytes: &[u8], code_page: &'static Encoding) -> Option<Reading> {
    let mut decoder = code_page.new_decoder_without_bom_handling();
    let (mut text, mut widths) = (String::with_capacity(bytes.len()), Vec::new());
    let (mut buffer, mut pending) = ([0; 16], 0);
    for &byte in bytes {
        if pending == 0 && byte.is_ascii() {
            text.push(byte.into());
            continue;
        }
        pending += 1;
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(&[byte], &mut buffer, false);
        if result != DecoderResult::InputEmpty {
            return None;
        }
        for character in str::from_utf8(&buffer[..written]).ok()?.chars() {
            text.push(character);
            widths.push(std::mem::take(&mut pending));
        }
    }
    (pending == 0).then_some(Reading { code_page, text, widths })
}

fn has_word_of_other_script(text: &str) -> bool {
    // The Latin letters and their accents end where Greek begins, but for those of Vietnamese.
    let is_other = |c: char| c >= '\u{370}' && c.is_alphabetic() && !matches!(c, 'Ḁ'..='ỿ');
    text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_other(a) && is_other(b))
}
