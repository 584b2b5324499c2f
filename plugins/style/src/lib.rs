//! Runs rules of style that are written in Vale's format.
//!
//! The client reads the rules' files, and passes them as options. `book` compiles those that are in force. Each `rule`
//! has a `scope`, which cuts blocks into the texts that it sees, and one of the `kinds`, which finds alerts in a text.

mod action;
mod book;
mod definition;
mod judged;
mod kinds;
mod message;
mod pattern;
mod rule;
mod run;
mod scope;

use gramd_plugin::{Failure, Passage, PassageCheck, Setup, Stage};

use crate::book::Book;

const NAME: &str = "style";

/// The rules that need only one block at a time. The host remembers what they say.
struct Blocks;

impl PassageCheck for Blocks {
    const NAME: &str = NAME;
    const STAGE: Stage = Stage::Block;

    fn prepare(&self, setup: &Setup) -> Result<bool, Failure> {
        let Some(book) = Book::prepare(setup)? else { return Ok(false) };
        book.names.iter().for_each(|name| setup.declare_kind(name));
        book.warnings.iter().for_each(|warning| setup.warn(warning));
        Ok(book.rules_at(Self::STAGE).next().is_some())
    }

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        run::check(&*Book::of(passage)?, passage, Self::STAGE);
        Ok(())
    }
}

/// The rules that need the whole document.
struct Documents;

impl PassageCheck for Documents {
    const NAME: &str = NAME;
    const STAGE: Stage = Stage::Document;

    fn prepare(&self, setup: &Setup) -> Result<bool, Failure> {
        Ok(Book::prepare(setup)?.is_some_and(|book| book.rules_at(Self::STAGE).next().is_some()))
    }

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        run::check(&*Book::of(passage)?, passage, Self::STAGE);
        Ok(())
    }
}

/// The substitutions that the judge weighs in context.
struct Judged;

impl PassageCheck for Judged {
    const NAME: &str = NAME;

    fn prepare(&self, setup: &Setup) -> Result<bool, Failure> {
        Ok(Book::prepare(setup)?.is_some_and(|book| book.rules_at(Self::STAGE).next().is_some()))
    }

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        judged::propose(&*Book::of(passage)?, passage);
        Ok(())
    }
}

gramd_plugin::plugin! { name: NAME, checks: [Blocks, Documents, Judged] }
