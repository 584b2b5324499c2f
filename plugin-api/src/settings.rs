//! The user's settings, as a plugin sees them.

use crate::abi;
use crate::call::{Call, host};

/// How much the user wants reported.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Level {
    Default,
    Picky,
}

/// Which spellings the user wants.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Dialect {
    Any,
    Us,
    Gb,
    Ca,
    Au,
}

/// The settings of the current request.
#[derive(Clone, Copy)]
pub struct Settings<'a>(pub(crate) Call<'a>);

impl<'a> Settings<'a> {
    pub fn level(self) -> Level {
        if self.0.context().level == abi::LEVEL_PICKY { Level::Picky } else { Level::Default }
    }

    pub fn dialect(self) -> Dialect {
        match self.0.context().dialect {
            abi::DIALECT_US => Dialect::Us,
            abi::DIALECT_GB => Dialect::Gb,
            abi::DIALECT_CA => Dialect::Ca,
            abi::DIALECT_AU => Dialect::Au,
            _ => Dialect::Any,
        }
    }

    /// Differs whenever this plugin's options do, or the checks and kinds that are switched off. It is the key under
    /// which to keep what is compiled from them.
    pub fn identity(self) -> u64 {
        self.0.context().options_id
    }

    /// The same in all calls of one request, and never 0.
    pub fn request(self) -> u64 {
        self.0.context().request_id
    }

    /// False if this kind of finding is switched off. The host then drops it, so a check can save the work.
    pub fn wants_kind(self, kind: &str) -> bool {
        host!(self.0, wants_kind, kind.into())
    }

    /// This plugin's option at a dotted path such as `rules.0.message`. Numbers and booleans come as text.
    pub fn option(self, path: &str) -> Option<&'a str> {
        self.0.text(host!(self.0, option, path.into()))
    }

    /// The boolean at that path.
    pub fn flag(self, path: &str) -> Option<bool> {
        self.option(path)?.parse().ok()
    }

    /// The paths of the items of the list at that path.
    pub fn items(self, path: &str) -> impl Iterator<Item = String> {
        (0..host!(self.0, option_count, path.into())).map(move |index| format!("{path}.{index}"))
    }

    /// The list of strings at that path.
    pub fn strings(self, path: &str) -> Vec<&'a str> {
        self.items(path).filter_map(|item| self.option(&item)).collect()
    }
}

/// What a check can do at the start of a request.
pub struct Setup<'a>(pub(crate) Call<'a>);

impl<'a> Setup<'a> {
    pub fn settings(&self) -> Settings<'a> {
        Settings(self.0)
    }

    /// Makes a kind of finding known, so that settings can name it. A kind such as `Acme.Headings` also answers to
    /// the part before its dot.
    pub fn declare_kind(&self, kind: &str) {
        host!(self.0, declare_kind, kind.into());
    }

    /// Tells the user something, once. The result is still complete.
    pub fn warn(&self, message: &str) {
        host!(self.0, warn, message.into(), false);
    }
}
