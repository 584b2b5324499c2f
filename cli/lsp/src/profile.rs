//! The settings of each document, and the files that they come from.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gramd_config::{FILE_NAME, Handling, OTHER_TOOLS_FILES, Resolver, Scope};
use gramd_project::Skip;
use gramd_project::baseline::{self, Baselines, Subject};
use gramd_project::git::Repository;
use gramd_project::terms::Basis;
use gramd_prose::Format;
use gramd_protocol::{Finding, Settings};

use crate::Options;
use crate::document::Document;
use crate::git::{self, GitFacts};
use crate::messages::{AddToBaseline, AddWord, WordScope};
use crate::reading;
use crate::uri::path_of;

/// Stands in the workspace's folder for a buffer that is not a file.
const NO_FILE: &str = "untitled";

/// How a document is checked as it now stands.
pub struct Profile {
    pub format: Result<Format, Skip>,
    pub handling: Handling,
    pub settings: Settings,
}

pub struct Profiles {
    options: Options,
    /// The folder whose settings hold for buffers that are not files.
    root: PathBuf,
    resolver: Resolver,
    baselines: Baselines,
}

impl Profiles {
    pub fn new(options: Options, root: PathBuf) -> Profiles {
        let resolver = Resolver::new(options.paths.user_config());
        Profiles { resolver, baselines: Baselines::default(), options, root }
    }

    /// Forgets what was read, so that the files are read again.
    pub fn forget(&mut self) {
        self.resolver = Resolver::new(self.options.paths.user_config());
        self.baselines = Baselines::default();
    }

    pub fn ask_git(&self, document: &mut Document) {
        if let Some(path) = &document.settings_path {
            document.git = GitFacts::of(&self.resolver, path);
        }
    }

    pub fn of(&self, document: &Document) -> Result<Profile> {
        let (settings, handling) = match &document.settings_path {
            Some(path) if self.resolver.is_excluded(path) => {
                let (handling, settings) = Default::default();
                return Ok(Profile { format: Err(Skip::Excluded), handling, settings });
            }
            Some(path) => (self.resolver.settings_for(path)?, self.resolver.handling_for(path)?),
            None => (
                self.resolver.settings_in(&self.root)?,
                self.resolver.handling_for(&self.root.join(NO_FILE))?,
            ),
        };
        let mut settings = Settings::clone(&settings);
        (self.options.adjust)(&mut settings)?;
        Ok(Profile { format: reading::format_of(document, handling), handling, settings })
    }

    /// The repository whose own words hold for a document, and the version of it that counts.
    pub fn words_from(&self, document: &Document) -> Option<(Repository, Basis)> {
        if !(self.options.project_words && document.handling.project_words) {
            return None;
        }
        let path = document.settings_path.clone().unwrap_or_else(|| self.root.join(NO_FILE));
        let (top, _) = self.resolver.in_repository(&path)?;
        let is_message = document.git.message_rules.is_some();
        Some((Repository::at(&top)?, if is_message { Basis::Head } else { Basis::HeadOrIndex }))
    }

    /// What could not be used of other tools' settings for a document.
    pub fn warnings(&self, document: &Document) -> Vec<String> {
        let warnings = document.settings_path.iter().flat_map(|path| self.resolver.warnings(path));
        warnings.map(|warning| warning.to_string()).collect()
    }

    /// Everything whose change, or coming into being, could change the documents' findings.
    pub fn sources<'a>(&self, documents: impl Iterator<Item = &'a Document>) -> HashSet<PathBuf> {
        let paths = &self.options.paths;
        let mut sources = HashSet::from([paths.user_config(), paths.plugins.clone()]);
        for document in documents {
            let path = document.settings_path.clone().unwrap_or_else(|| self.root.join(NO_FILE));
            sources.extend(self.resolver.files_in_force(&path));
            sources.extend(self.resolver.files_sought(&path));
            sources.extend(places_for_settings(&path));
            if let Ok(Profile { settings, .. }) = self.of(document) {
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
        let path = path_of(uri).map(|path| git::settings_path(&path, &self.root));
        self.resolver.add_word(scope, path.as_ref().unwrap_or(&self.root), word)?;
        Ok(())
    }

    /// Removes the findings that the baseline accepts.
    pub fn hide(&mut self, document: &Document, findings: &mut Vec<Finding>) -> Result<()> {
        let Some(subject) = subject(document, &self.root) else { return Ok(()) };
        self.baselines.hide(&self.resolver, subject, findings, false).map(drop)
    }

    pub fn add_to_baseline(&self, document: &Document, place: &AddToBaseline) -> Result<()> {
        let (start, end) = (place.start, place.start.saturating_add(place.written.len()));
        let is_current = document.text.as_str().get(start..end) == Some(&place.written);
        let subject = subject(document, &self.root).filter(|it| it.has_name && is_current);
        let subject = subject.context("the text has changed, so nothing was ignored")?;
        let mut baselines = Baselines::default();
        baselines.dismiss(
            &self.resolver,
            subject,
            &[Finding { start, end, ..Finding::default() }],
        )?;
        baselines.save().map(drop)
    }
}

fn subject<'a>(document: &'a Document, root: &'a Path) -> Option<Subject<'a>> {
    let has_name = document.path.is_some();
    let path = if has_name { document.baseline_path()? } else { root };
    Some(Subject { path, has_name, text: document.text.as_str(), format: document.format.ok()? })
}

/// Where a settings file would count for a document: up to the top of its repository.
fn places_for_settings(document: &Path) -> Vec<PathBuf> {
    let folder = document.parent().unwrap_or(document);
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    // The watch knows other tools' files by their names, so one in each of their folders is enough.
    let mut seen = HashSet::new();
    let others: Vec<_> = OTHER_TOOLS_FILES.iter().filter(|it| seen.insert(it.parent())).collect();
    let mut places = Vec::new();
    for folder in folder.ancestors() {
        places.extend(others.iter().map(|name| folder.join(name)));
        places.extend(
            [FILE_NAME, baseline::FILE_NAME, ".gitattributes"].map(|name| folder.join(name)),
        );
        if folder.join(".git").exists() {
            break;
        }
    }
    places
}
