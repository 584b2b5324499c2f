//! Write a gramd plugin in safe Rust.
//!
//! A plugin is a `cdylib` that registers checks and commands. A [`Check`] runs on documents, and a [`Command`]
//! answers queries.
//! A check proposes edits, and the host's judge decides in context which of them the user sees.
//!
//! ```
//! use gramd_plugin::{Check, Edit, Edits, Sentence};
//!
//! /// Proposes dropping the second of two equal words.
//! struct RepeatedWord;
//!
//! impl Check for RepeatedWord {
//!     const NAME: &str = "repeated-word";
//!
//!     fn check(&self, sentence: &Sentence, edits: &mut Edits) {
//!         for (first, second) in sentence.word_pairs() {
//!             if first.key() == second.key() {
//!                 edits.propose(Edit::delete(second));
//!             }
//!         }
//!     }
//! }
//!
//! gramd_plugin::plugin! { name: "repeats", checks: [RepeatedWord] }
//! ```

#![allow(unsafe_code, reason = "this crate is the plugins' side of the C ABI")]

pub mod abi;
mod about;
mod block;
mod call;
mod command;
mod edit;
mod language_model;
mod model;
mod register;
mod settings;
mod text;
mod word;

pub use block::{Block, Finding, Source};
pub use command::{Command, Query, Refusal, Results, Row};
pub use edit::{Edit, Edits, Hint, Severity};
pub use language_model::{Draft, Hypothesis, LanguageModel, capitalized};
pub use model::{Model, Related, Relation, Scorer, State, Step};
pub use register::{Check, Failure, PassageCheck, Registry, Stage};
pub use settings::{Dialect, Level, Settings, Setup};
pub use text::{Case, PartOfSpeech, Passage, Role, Sentence, Token, TokenKind};
pub use word::{LogProb, Tags, WordFlags, WordId, WordInfo};
