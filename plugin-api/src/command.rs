//! Commands, which answer queries.

use std::ops::Range;

use crate::call::{Call, host};
use crate::{LanguageModel, Model, Settings};

/// Something that answers `gramd query NAME`. It runs on several threads at once.
pub trait Command: Sync + 'static {
    const NAME: &str;

    /// Adds at most [`Query::top`] results, best first.
    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal>;
}

/// One input to a command.
pub struct Query<'a> {
    pub(crate) call: Call<'a>,
    pub(crate) input: &'a str,
    pub(crate) top: usize,
}

impl<'a> Query<'a> {
    pub fn input(&self) -> &'a str {
        self.input
    }

    /// The most results wanted.
    pub fn top(&self) -> usize {
        self.top
    }

    pub fn model(&self) -> Model<'a> {
        Model(self.call)
    }

    /// The neural language model, if the user has one. The first query that asks waits for it to load.
    pub fn language_model(&self) -> Option<LanguageModel<'a>> {
        LanguageModel::of(self.call)
    }

    /// The command's flags are among its options.
    pub fn settings(&self) -> Settings<'a> {
        Settings(self.call)
    }
}

/// Why an input cannot be answered.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Refusal {
    message: String,
    place: Option<Range<usize>>,
}

impl Refusal {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }

    /// Points at the bytes of the input that are at fault.
    #[must_use]
    pub fn at(self, place: Range<usize>) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    pub fn place(&self) -> Option<Range<usize>> {
        self.place.clone()
    }
}

/// Takes a command's results.
pub struct Results<'a>(pub(crate) Call<'a>);

impl Results<'_> {
    /// Adds the next best result.
    pub fn add(&mut self, text: &str) -> Row<'_> {
        host!(self.0, result, text.into());
        Row(self.0)
    }

    /// Says something of the results as a whole, such as that none of them is good.
    pub fn note(&mut self, text: &str) {
        host!(self.0, note, text.into());
    }
}

/// The latest result. Its fields appear in JSON output under their names.
pub struct Row<'a>(Call<'a>);

impl Row<'_> {
    pub fn integer(&mut self, name: &str, value: u64) -> &mut Self {
        host!(self.0, result_integer, name.into(), value);
        self
    }

    pub fn number(&mut self, name: &str, value: f64) -> &mut Self {
        host!(self.0, result_number, name.into(), value);
        self
    }

    pub fn flag(&mut self, name: &str, value: bool) -> &mut Self {
        host!(self.0, result_flag, name.into(), value);
        self
    }

    pub fn text(&mut self, name: &str, value: &str) -> &mut Self {
        host!(self.0, result_text, name.into(), value.into());
        self
    }

    /// Marks bytes of the result's text as filled in or changed.
    pub fn highlight(&mut self, bytes: Range<usize>) -> &mut Self {
        host!(self.0, result_highlight, bytes.start, bytes.end);
        self
    }
}
