//! Where the settings files and the flags that override them come together.

use std::path::{self, PathBuf};

use anyhow::Result;
use gramd_config::{Paths, Resolver};
use gramd_protocol::Settings;

pub fn resolver() -> Result<Resolver> {
    Ok(Resolver::new(Paths::from_env()?.user_config()))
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
