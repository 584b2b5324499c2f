//! The lines of published count files.

use crate::RESERVED_WORDS;

/// The columns that follow a phrase, all after tabs.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum CountFormat {
    /// A count, then anything: Web 1T, Netspeak, and gramd's Spark job.
    Plain,
    /// Google Books Ngrams up to version 2: a year, a count, and numbers of pages or books.
    BooksV2,
    /// Google Books Ngrams version 3: `year,count,books` for each year.
    BooksV3,
}

/// Google Books repeats each n-gram with these parts of speech, as `word_NOUN` and as `_NOUN_`.
const TAGS: [&str; 14] = [
    "NOUN", "VERB", "ADJ", "ADV", "PRON", "DET", "ADP", "NUM", "CONJ", "PRT", "X", ".", "PROPN",
    "ROOT",
];

fn is_year(number: u64) -> bool {
    (1400..2100).contains(&number)
}

fn number(text: &str) -> Result<u64, String> {
    text.trim_ascii().parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => {
            format!("the count {} needs over 64 bits", shown(text))
        }
        _ => format!("expected a whole number in digits, found {}", shown(text)),
    })
}

fn shown(text: &str) -> String {
    let end = text.floor_char_boundary(40);
    format!("{:?}{}", &text[..end], if end < text.len() { "…" } else { "" })
}

impl CountFormat {
    /// The format that most of a file's first lines have, so that a bad line does not decide it.
    pub(super) fn detect(start: &str) -> Self {
        let lines = start.lines().filter_map(|line| line.split_once('\t')).take(1000);
        let formats: Vec<_> = lines.map(|(_, columns)| Self::of(columns)).collect();
        let share = |format| formats.iter().filter(|&&other| other == format).count() * 2;
        let mut books = [Self::BooksV2, Self::BooksV3].into_iter();
        books.find(|&format| share(format) > formats.len()).unwrap_or(Self::Plain)
    }

    fn of(columns: &str) -> Self {
        let numbers =
            |text: &str, mark| text.split(mark).map(number).collect::<Result<Vec<_>, _>>();
        let first = columns.split('\t').next().unwrap_or_default();
        match (numbers(columns.trim_ascii_end(), '\t').as_deref(), numbers(first, ',').as_deref()) {
            (Ok(&[year, count, books] | &[year, count, _, books]), _)
                if is_year(year) && (1..=count).contains(&books) =>
            {
                Self::BooksV2
            }
            (_, Ok(&[year, _, _])) if is_year(year) => Self::BooksV3,
            _ => Self::Plain,
        }
    }

    /// A line's phrase and count, or what is wrong with it.
    #[inline]
    pub(super) fn parse(self, line: &str) -> Result<(&str, u64), String> {
        let Some((phrase, columns)) = line.split_once('\t') else {
            return Err(format!("expected a phrase, a tab and a count, found {}", shown(line)));
        };
        if phrase.trim_ascii().is_empty() {
            return Err("there is no phrase before the tab".into());
        }
        let mut columns = columns.trim_ascii_end().split('\t');
        let count = match self {
            Self::Plain => number(columns.next().unwrap_or_default())?,
            Self::BooksV2 => Self::yearly(columns, "a year, a count and a number of books")?,
            Self::BooksV3 => columns.try_fold(0u64, |sum, year| {
                let count = Self::yearly(year.split(','), "year,count,books in each column")?;
                sum.checked_add(count).ok_or("the years add up to over 64 bits".to_owned())
            })?,
        };
        Ok((phrase, count))
    }

    fn yearly<'a>(mut fields: impl Iterator<Item = &'a str>, form: &str) -> Result<u64, String> {
        match [fields.next(), fields.next(), fields.next()] {
            [Some(year), Some(count), Some(books)] => {
                number(year).and(number(books)).and(number(count))
            }
            _ => Err(format!("expected {form}, as in Google Books")),
        }
    }

    /// A published word in gramd's terms, or `None` for an annotation that repeats another line.
    #[inline]
    pub(super) fn word(self, word: &str) -> Option<&str> {
        let [unknown, start, end] = RESERVED_WORDS;
        match (self, word) {
            (Self::Plain, "<UNK>") => Some(unknown),
            (Self::Plain, "<S>") => Some(start),
            (Self::Plain, "</S>") => Some(end),
            (Self::Plain, _) => Some(word),
            (_, "_START_") => Some(start),
            (_, "_END_") => Some(end),
            _ => {
                let tag = word.strip_suffix('_').unwrap_or(word).rsplit_once('_');
                let is_dependency = word.len() > 2 && word.contains("=>");
                (!is_dependency && !tag.is_some_and(|(_, tag)| TAGS.contains(&tag))).then_some(word)
            }
        }
    }
}
