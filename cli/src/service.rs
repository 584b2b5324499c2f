//! Picks what checks the text.

use anyhow::Result;
use gramd_client::{Client, Options, Service};

pub fn open(no_daemon: bool, options: Options) -> Result<Box<dyn Service>> {
    Ok(Box::new(Client::connect(Options { private: no_daemon, ..options })?))
}

pub fn open_for_hook(no_daemon: bool) -> Result<Box<dyn Service>> {
    open(no_daemon, Options::default())
}
