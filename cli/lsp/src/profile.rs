//! The settings of each document, and the files that they come from.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use gramd_config::{FILE_NAME, Resolver, Scope};
use gramd_protocol::Settings;

use crate::Options;
use crate::document::{Document, path_of};
use crate::messages::{AddWord, WordScope};

pub struct Profiles {
    options: Options,
    /// The folder whose settings hold for buffers that are not files.
    root: PathBuf,
    resolver: Resolver,
}

impl Profiles {
    pub fn new(options: Options, root: PathBuf) -> Profiles {
        Profiles { resolver: Resolver::new(options.paths.user_config()), options, root }
    }

    /// Forgets what was read, so that the files are read again.
    pub fn forget(&mut self) {
        self.resolver = Resolver::new(self.options.paths.user_config());
    }

    /// None if the document is excluded.
    pub fn settings(&self, document: &Document) -> Result<Option<Settings>> {
        let found = match &document.path {
            Some(path) if self.resolver.is_excluded(path) => return Ok(None),
            Some(path) => self.resolver.settings_for(path)?,
            None => self.resolver.settings_in(&self.root)?,
        };
        let mut settings = Settings::clone(&found);
        (self.options.adjust)(&mut settings)?;
        Ok(Some(settings))
    }

    /// Everything whose change, or coming into being, could change the documents' findings.
    pub fn sources<'a>(&self, documents: impl Iterator<Item = &'a Document>) -> HashSet<PathBuf> {
        let paths = &self.options.paths;
        let mut sources = HashSet::from([paths.user_config(), paths.plugins.clone()]);
        for document in documents {
            let path = document.path.clone().unwrap_or_else(|| self.root.join(FILE_NAME));
            sources.extend(self.resolver.files_in_force(&path));
            sources.extend(places_for_settings(&path));
            if let Ok(Some(settings)) = self.settings(document) {
                sources.extend(settings.index.into_iter().chain(settings.layers));
                sources.extend(settings.languages.into_values());
            }
        }
        sources
    }

    pub fn add_word(&mut self, AddWord { uri, word, scope }: &AddWord) -> Result<()> {
        let scope = match scope {
            WordScope::Project => Scope::Project,
            WordScope::User => Scope::User,
        };
        self.forget();
        self.resolver.add_word(scope, path_of(uri).as_ref().unwrap_or(&self.root), word)?;
        Ok(())
    }
}

/// Where a settings file would count for a document: up to the top of its repository.
fn places_for_settings(document: &Path) -> Vec<PathBuf> {
    let folder = document.parent().unwrap_or(document);
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let mut places = Vec::new();
    for folder in folder.ancestors() {
        places.push(folder.join(FILE_NAME));
        if folder.join(".git").exists() {
            break;
        }
    }
    places
}
