//! What `.gitattributes` says about files.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Result, ensure};
use gramd_config::Resolver;

use super::{Repository, output_with_input};
use crate::Skip;

const NAMES: [&str; 5] =
    ["linguist-generated", "linguist-vendored", "filter", "ident", "working-tree-encoding"];

#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Attributes {
    /// `Some(false)` overrules a "generated" marker in the file.
    pub generated: Option<bool>,
    pub vendored: bool,
    /// A filter stands between the work tree and the stored blob.
    pub filtered: bool,
    /// `$Id$` is expanded in the work tree.
    pub ident: bool,
    /// Git stores it as UTF-8, and checks it out in another encoding.
    pub reencoded: bool,
}

impl Attributes {
    /// Runs git for one file. There are no attributes outside a repository, or if git fails.
    pub fn of(resolver: &Resolver, path: &Path) -> Self {
        let ask = || {
            let (top, from_top) = resolver.in_repository(path)?;
            Repository::at(&top)?.attributes(&[&from_top]).ok()?.pop()
        };
        ask().unwrap_or_default()
    }

    pub fn reason_to_skip(self) -> Option<Skip> {
        let generated = (self.generated == Some(true)).then_some(Skip::Generated);
        generated.or(self.vendored.then_some(Skip::Vendored))
    }
}

impl Repository {
    /// The attributes of each path, which starts at the top of the work tree.
    pub fn attributes(&self, paths: &[&Path]) -> Result<Vec<Attributes>> {
        if paths.is_empty() {
            return Ok(Vec::new());
        }
        let input: Vec<_> =
            paths.iter().flat_map(|path| [path.as_os_str().as_bytes(), b"\0"]).collect();
        let mut command = self.git(["check-attr", "-z", "--stdin"]);
        let answer = output_with_input(command.args(NAMES).env("GIT_FLUSH", "0"), &input.concat())?;

        // Each answer is a path, a name and a value.
        let values = answer.split(|&byte| byte == 0).skip(2).step_by(3);
        let values: Vec<_> = values.map(as_switch).collect();
        ensure!(values.len() == paths.len() * NAMES.len(), "cannot understand git's attributes");
        let read =
            |&[generated, vendored, filter, ident, encoding]: &[Option<bool>; 5]| Attributes {
                generated,
                vendored: vendored == Some(true),
                filtered: filter == Some(true),
                ident: ident == Some(true),
                reencoded: encoding == Some(true),
            };
        Ok(values.as_chunks().0.iter().map(read).collect())
    }
}

fn as_switch(value: &[u8]) -> Option<bool> {
    (value != b"unspecified").then_some(value != b"unset" && value != b"false")
}
