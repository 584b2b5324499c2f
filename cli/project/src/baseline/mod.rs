//! The baseline: the places where a project accepts findings. Every front asks it the same way.

mod departures;
mod entry;
mod file;
mod matching;
mod one;
mod quotes;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, anyhow};
pub use entry::Entry;
use gramd_config::Resolver;
use gramd_prose::Format;
use gramd_protocol::Finding;

use self::one::Baseline;
use crate::words::Words;

/// It is hidden and has no extension, so that checkers pass over the mistakes that it quotes.
pub const FILE_NAME: &str = ".gramd-baseline";

/// A text that was checked.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// Its file, which need not exist. For a text without a name, the folder whose baseline holds.
    pub path: &'a Path,
    pub has_name: bool,
    pub text: &'a str,
    pub format: Format,
}

/// What saving did to one baseline.
pub struct Saved {
    pub file: PathBuf,
    pub entries: usize,
    pub added: usize,
    pub dropped: usize,
}

/// An entry that hides nothing.
pub struct Stale {
    pub file: PathBuf,
    pub line: usize,
    pub entry: Entry,
}

/// Reads each baseline once, when first needed. Make a new one to see changes.
#[derive(Default)]
pub struct Baselines {
    /// By a folder as it was named: its real path, and the folder of its baseline.
    folders: HashMap<PathBuf, (PathBuf, PathBuf)>,
    /// By their folders. One that does not exist yet is empty.
    known: BTreeMap<PathBuf, Result<Baseline, String>>,
}

impl Baselines {
    /// Removes the accepted findings, and counts them. They are `partial` if the text's old ones are left out.
    pub fn hide(
        &mut self,
        resolver: &Resolver,
        subject: Subject,
        findings: &mut Vec<Finding>,
        is_partial: bool,
    ) -> Result<usize> {
        let (baseline, path) = self.of(resolver, subject)?;
        if !baseline.is_in_use()? {
            return Ok(0);
        }
        baseline.checked.extend(path.clone());
        if findings.is_empty() {
            return Ok(0);
        }
        let is_hidden = baseline.hides(path.as_deref(), &subject.words(), findings, is_partial);
        let mut verdicts = is_hidden.iter();
        findings.retain(|_| verdicts.next() != Some(&true));
        Ok(is_hidden.len() - findings.len())
    }

    /// Accepts all the findings of a file, and forgets those that it has no more.
    pub fn renew(&mut self, resolver: &Resolver, file: Subject, all: &[Finding]) -> Result<()> {
        if let (baseline, Some(path)) = self.of(resolver, file)?
            && (!all.is_empty() || baseline.has_entries_for(&path))
        {
            baseline.renew(&path, &file.words(), all);
        }
        Ok(())
    }

    /// Accepts some findings of a file for as long as their text stays.
    pub fn dismiss(&mut self, resolver: &Resolver, file: Subject, some: &[Finding]) -> Result<()> {
        if let (baseline, Some(path)) = self.of(resolver, file)? {
            baseline.dismiss(&path, &file.words(), some);
        }
        Ok(())
    }

    /// Forgets the files that are gone from the folders among these paths.
    pub fn drop_orphans(&mut self, resolver: &Resolver, paths: &[PathBuf]) -> Result<()> {
        let folders = self.open_folders(resolver, paths)?;
        self.known.values_mut().flatten().try_for_each(|it| it.drop_orphans(&folders))
    }

    /// The entries that hid nothing in the files given to [`Self::hide`], and those of the files
    /// that are gone from the folders among these paths.
    pub fn stale(&mut self, resolver: &Resolver, paths: &[PathBuf]) -> Result<Vec<Stale>> {
        let folders = self.open_folders(resolver, paths)?;
        let mut all = Vec::new();
        for baseline in self.known.values().flatten() {
            let stale = |(line, entry)| Stale { file: baseline.file.clone(), line, entry };
            all.extend(baseline.stale(&folders)?.into_iter().map(stale));
        }
        Ok(all)
    }

    /// Writes the changes. Until then, there are none to any file.
    pub fn save(self) -> Result<Vec<Saved>> {
        self.known.into_values().flatten().map(Baseline::save).collect()
    }

    /// The real paths of those that are folders.
    fn open_folders(&mut self, resolver: &Resolver, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let folders = paths.iter().filter(|path| path.is_dir());
        folders.map(|folder| Ok(self.in_folder(resolver, folder)?.1)).collect()
    }

    /// A text's baseline, and its path there.
    fn of(&mut self, resolver: &Resolver, it: Subject) -> Result<(&mut Baseline, Option<String>)> {
        let Some((folder, name)) =
            it.path.parent().zip(it.path.file_name()).filter(|_| it.has_name)
        else {
            return Ok((self.in_folder(resolver, it.path)?.0, None));
        };
        let (baseline, folder) = self.in_folder(resolver, folder)?;
        let path = folder.join(name);
        let parts = path.strip_prefix(&baseline.root)?.iter().map(|part| part.to_string_lossy());
        let path = Vec::from_iter(parts).join("/");
        Ok((baseline, Some(path)))
    }

    /// A folder's baseline and its real path.
    fn in_folder(&mut self, resolver: &Resolver, named: &Path) -> Result<(&mut Baseline, PathBuf)> {
        let (real, root) =
            self.folders.entry(named.to_owned()).or_insert_with(|| locate(resolver, named));
        let open = || Baseline::open(root).map_err(|error| format!("{error:#}"));
        let baseline = self.known.entry(root.clone()).or_insert_with(open);
        Ok((baseline.as_mut().map_err(|error| anyhow!("{error}"))?, real.clone()))
    }
}

impl<'a> Subject<'a> {
    fn words(self) -> Words<'a> {
        Words::new(self.text, self.format)
    }
}

/// A folder's real path, and the folder of the nearest baseline, or else of the one to make.
fn locate(resolver: &Resolver, folder: &Path) -> (PathBuf, PathBuf) {
    let (real, top) = resolver.real_folder_and_top(folder);
    let inside = |it: &&Path| top.as_ref().is_none_or(|top| it.starts_with(top));
    let nearest = |name| real.ancestors().take_while(inside).find(|it| it.join(name).exists());
    let here = env::current_dir().and_then(fs::canonicalize).ok();
    let root = (nearest(FILE_NAME).or(top.as_deref()))
        .or_else(|| nearest(gramd_config::FILE_NAME))
        .or(here.as_deref().filter(|here| real.starts_with(here)))
        .unwrap_or(&real)
        .to_owned();
    (real, root)
}
