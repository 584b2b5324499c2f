//! Where the settings files and the flags that override them come together.

use std::path::{self, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use gramd_config::{Paths, Resolver};
use gramd_protocol::{Level, Settings};

pub fn resolver() -> Result<Resolver> {
    Ok(Resolver::new(Paths::from_env()?.user_config()))
}

pub fn level_parser() -> impl TypedValueParser<Value = Level> {
    let level = |name: String| if name == "picky" { Level::Picky } else { Level::Default };
    PossibleValuesParser::new(["default", "picky"]).map(level)
}

pub fn confidence(text: &str) -> Result<f32, &'static str> {
    let number = text.parse().ok().filter(|number| (0.0..=1.0).contains(number));
    number.ok_or("a confidence is a number from 0 to 1, such as 0.9")
}

/// The flags of every command that reads an index.
#[derive(Clone, Default, clap::Args)]
pub struct IndexArgs {
    /// Use this index in place of the default model
    #[arg(long, value_name = "FILE")]
    index: Option<PathBuf>,
    /// Lay this index over the main one, so that its words and phrases count as normal
    #[arg(long, value_name = "FILE")]
    layer: Vec<PathBuf>,
}

impl IndexArgs {
    pub fn apply(&self, settings: &mut Settings) -> Result<()> {
        if let Some(index) = &self.index {
            settings.index = Some(path::absolute(index)?);
        }
        for layer in &self.layer {
            settings.layers.push(path::absolute(layer)?);
        }
        Ok(())
    }
}
