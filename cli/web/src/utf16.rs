//! From byte offsets to the UTF-16 offsets that Java and JavaScript count in.

pub struct Utf16Map {
    /// After each character beyond ASCII: its end in bytes, and in UTF-16 units.
    marks: Vec<(u32, u32)>,
}

impl Utf16Map {
    pub fn new(text: &str) -> Utf16Map {
        let mut saved = 0;
        let wide = text.char_indices().filter(|(_, character)| !character.is_ascii());
        let marks = wide.map(|(start, character)| {
            let end = start + character.len_utf8();
            saved += character.len_utf8() - character.len_utf16();
            (end as u32, (end - saved) as u32)
        });
        Utf16Map { marks: marks.collect() }
    }

    pub fn offset(&self, byte: usize) -> usize {
        let passed = self.marks.partition_point(|&(end, _)| end as usize <= byte);
        let (end, units) = self.marks[..passed].last().copied().unwrap_or_default();
        units as usize + (byte - end as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_boundary_maps_to_the_units_before_it() {
        let text = "🦊🦊 a é’s\r\n漢 z";
        let map = Utf16Map::new(text);
        for byte in (0..=text.len()).filter(|&byte| text.is_char_boundary(byte)) {
            assert_eq!(map.offset(byte), text[..byte].encode_utf16().count());
        }
    }
}
