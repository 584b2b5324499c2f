//! Tells from the text around a listed word whether it is meant as an English word at all.

use std::ops::Range;

/// How many bytes are looked at on each side.
const REACH: usize = 160;
/// How many words on each side show the language.
const NEIGHBOURS: usize = 6;
/// Longer misspellings are seldom anybody's name.
const LONGEST_NAME: usize = 6;

/// A word with the rest of its line, as far as that is in reach.
pub struct Surroundings<'a> {
    before: &'a str,
    word: &'a str,
    after: &'a str,
}

impl<'a> Surroundings<'a> {
    pub fn of(text: &'a str, span: Range<usize>) -> Self {
        let before = &text[text.ceil_char_boundary(span.start.saturating_sub(REACH))..span.start];
        let after = &text[span.end..text.floor_char_boundary(span.end + REACH)];
        Self {
            before: before.rsplit(['\n', '\r']).next().unwrap_or(before),
            after: after.split(['\n', '\r']).next().unwrap_or(after),
            word: &text[span],
        }
    }

    pub fn allow_a_finding(&self, is_english: impl Fn(&str) -> bool) -> bool {
        !(self.is_fragment()
            || self.is_rest_of_word(&is_english)
            || self.is_in_address()
            || self.is_in_encoded_data()
            || self.is_minified()
            || self.is_in_name()
            || self.is_foreign(is_english))
    }

    /// What lies on each side of the word, for as long as it passes a test.
    fn adjoining(&self, test: impl Fn(char) -> bool) -> (&'a str, &'a str) {
        let Self { before, after, .. } = *self;
        let (start, rest) =
            (before.trim_end_matches(&test).len(), after.trim_start_matches(&test).len());
        (&before[start..], &after[..after.len() - rest])
    }

    /// As in `résumé`, `d'abord`, `\usepackage`, or the pattern `[Ss]erver`.
    fn is_fragment(&self) -> bool {
        let is_accented = |letter: char| letter.is_alphabetic() && !letter.is_ascii();
        let is_small = self.word.starts_with(char::is_lowercase);
        let follows_letter = |mark| {
            self.before.strip_suffix(mark).is_some_and(|it| it.ends_with(char::is_alphabetic))
        };
        // A string may have a prefix, as in `f'…'`.
        let is_elided = ['\'', '’'].into_iter().any(follows_letter) && !self.before.ends_with("f'");
        self.before.ends_with(is_accented)
            || self.after.starts_with(is_accented)
            || is_small && (is_elided || self.before.ends_with('\\') || follows_letter(']'))
            || is_small && self.after.starts_with("(?:")
    }

    /// In `\references` or `%search%`, what looks like an escape is the start of the word.
    fn is_rest_of_word(&self, is_english: impl Fn(&str) -> bool) -> bool {
        let (start, _) = self.adjoining(|letter| letter.is_ascii_lowercase());
        start.len() == 1 && is_english(&[start, self.word].concat())
    }

    /// A URL or an e-mail address has to stay as it is.
    fn is_in_address(&self) -> bool {
        let (start, _) =
            self.adjoining(|mark| !mark.is_whitespace() && !"\"'`<>()[]{}|".contains(mark));
        let is_of_mail = |mark: char| mark.is_ascii_alphanumeric() || ".+-_@".contains(mark);
        let (user, host) = self.adjoining(is_of_mail);
        let mail = [user, self.word, host].concat();
        ["://", "www.", ".com/", ".org/", ".net/", ".io/"].iter().any(|mark| start.contains(mark))
            || mail
                .split_once('@')
                .is_some_and(|(user, host)| !user.is_empty() && host.contains('.'))
    }

    /// Hashes, keys and base64 change between small letters, capitals and digits every few characters.
    fn is_in_encoded_data(&self) -> bool {
        let (start, end) =
            self.adjoining(|mark| mark.is_ascii_alphanumeric() || "+/".contains(mark));
        let run = [start, self.word, end].concat();
        let class = |byte: &u8| (byte.is_ascii_digit(), byte.is_ascii_lowercase());
        let stretches = run.as_bytes().chunk_by(|first, second| class(first) == class(second));
        let (mut numbers, mut in_words) = (0, 0);
        for stretch in stretches {
            numbers += usize::from(stretch[0].is_ascii_digit());
            in_words += if stretch[0].is_ascii_lowercase() && stretch.len() >= 3 {
                stretch.len() + 1
            } else {
                0
            };
        }
        let has_small = run.contains(|letter: char| letter.is_ascii_lowercase());
        // A long misspelling does not come about by chance.
        self.word.len() <= 6
            && (numbers >= 3 || has_small && run.len() >= 20 && 3 * in_words < 2 * run.len())
    }

    fn is_minified(&self) -> bool {
        let length = self.before.len() + self.after.len();
        let spaces = self.before.matches(' ').count() + self.after.matches(' ').count();
        length >= REACH - 4 && spaces * 40 < length && self.word.len() <= 6
    }

    /// A short word with a capital, beside another: `Ken Fromm`.
    fn is_in_name(&self) -> bool {
        let is_title = |word: &str| {
            word.starts_with(char::is_uppercase) && word.chars().skip(1).all(char::is_lowercase)
        };
        let is_gap = |mark: char| !mark.is_alphabetic();
        let previous = self.before.strip_suffix(' ').and_then(|it| it.rsplit(is_gap).next());
        let next = self.after.strip_prefix(' ').and_then(|it| it.split(is_gap).next());
        self.word.len() <= LONGEST_NAME
            && is_title(self.word)
            && self.adjoining(char::is_alphanumeric) == ("", "")
            && previous.into_iter().chain(next).any(is_title)
    }

    /// Whether it stands in a row of plain words of which most are not English.
    fn is_foreign(&self, is_english: impl Fn(&str) -> bool) -> bool {
        if self.adjoining(|mark| mark.is_alphanumeric() || mark == '_') != ("", "") {
            return false;
        }
        let (start, end) = self.adjoining(|mark| mark.is_alphabetic() || " ,'’".contains(mark));
        let is_gap = |mark: char| !mark.is_alphabetic();
        let is_telling =
            |word: &&str| word.len() > 1 && word.chars().skip(1).all(char::is_lowercase);
        let earlier = start.rsplit(is_gap).filter(is_telling).take(NEIGHBOURS);
        let all = earlier.chain(end.split(is_gap).filter(is_telling).take(NEIGHBOURS));
        let (english, others): (Vec<_>, Vec<_>) =
            all.partition(|word| is_english(&word.to_lowercase()));
        others.len() >= 3 && others.len() > english.len()
    }
}
