//! Finds the settings in force for a path.

use std::collections::HashMap;
use std::fs;
use std::hash::Hash;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use gramd_protocol::Settings;

use crate::file::{FILE_NAME, File};
use crate::import;
use crate::patterns::Patterns;
use crate::section::Section;
use crate::tool::Tool;
use crate::{Error, Handling, Result};

/// Reads each settings file once, when first needed. Make a new one to see changes.
///
/// Paths may be relative to the working directory, and need not exist.
pub struct Resolver {
    user_path: PathBuf,
    user: OnceLock<Result<Option<Arc<File>>>>,
    folders: Cache<PathBuf, Arc<Folder>>,
    /// By the nearest settings file, and which overrides apply.
    settings: Cache<(Option<PathBuf>, Vec<bool>), Arc<Settings>>,
}

struct Folder {
    real: PathBuf,
    /// The top of the git work tree that it lies in.
    repository: Option<PathBuf>,
    /// The files in force, the user's first and the nearest last, each with the folder that its
    /// patterns start from. The list ends before a broken file.
    files: Vec<(Arc<File>, PathBuf)>,
    broken: Option<Error>,
}

impl Resolver {
    /// `user_config` is the user's own settings file, which need not exist.
    pub fn new(user_config: impl AsRef<Path>) -> Self {
        let user_config = user_config.as_ref();
        Self {
            user_path: std::path::absolute(user_config).unwrap_or_else(|_| user_config.into()),
            user: OnceLock::new(),
            folders: Cache(Mutex::default()),
            settings: Cache(Mutex::default()),
        }
    }

    /// The settings for a document. Documents under the same files and overrides share one `Arc`.
    pub fn settings_for(&self, document: &Path) -> Result<Arc<Settings>> {
        let (folder, real) = self.locate(document);
        self.combine(&folder, |patterns, base| {
            real.strip_prefix(base).is_ok_and(|path| patterns.verdict(path, false) == Some(true))
        })
    }

    /// The settings for a document that the client applies itself.
    pub fn handling_for(&self, document: &Path) -> Result<Handling> {
        let (folder, real) = self.locate(document);
        let mut handling = Handling::default();
        for (file, base) in folder.intact_files()? {
            let Ok(path) = real.strip_prefix(base) else { continue };
            let applies =
                |(paths, _): &&(Patterns, Section)| paths.verdict(path, false) == Some(true);
            let overrides = file.overrides.iter().filter(applies).map(|(_, section)| section);
            [&file.base].into_iter().chain(overrides).for_each(|section| handling.apply(section));
            let mapped = file.formats.iter().rev().find_map(|mapping| mapping.format_of(path));
            handling.format = mapped.or(handling.format);
        }
        Ok(handling)
    }

    /// The top of the git work tree that holds a path, and the way from there to the path.
    pub fn in_repository(&self, path: &Path) -> Option<(PathBuf, PathBuf)> {
        let (folder, real) = self.locate(path);
        let top = folder.repository.clone()?;
        let from_top = real.strip_prefix(&top).ok()?.to_owned();
        Some((top, from_top))
    }

    /// A folder's path without links, and the top of the git work tree that it lies in.
    pub fn real_folder_and_top(&self, folder: &Path) -> (PathBuf, Option<PathBuf>) {
        let folder = self.folder(folder);
        (folder.real.clone(), folder.repository.clone())
    }

    /// What could not be used of the other tools' settings that bear on a document.
    pub fn warnings(&self, document: &Path) -> Vec<Error> {
        let (folder, _) = self.locate(document);
        folder.files.iter().flat_map(|(file, _)| file.warnings.iter().cloned()).collect()
    }

    /// The settings for text that has no path: those of a folder, without any override.
    pub fn settings_in(&self, folder: &Path) -> Result<Arc<Settings>> {
        self.combine(&self.folder(folder), |_, _| false)
    }

    /// Whether a document is excluded. A broken settings file excludes nothing, and is reported
    /// by [`Self::settings_for`]; so one in an excluded folder does no harm.
    pub fn is_excluded(&self, document: &Path) -> bool {
        self.excludes(document, false)
    }

    pub fn is_folder_excluded(&self, folder: &Path) -> bool {
        self.excludes(folder, true)
    }

    /// The settings files and word lists that bear on a document, a broken one included.
    pub fn files_in_force(&self, document: &Path) -> Vec<PathBuf> {
        let (folder, _) = self.locate(document);
        let mut paths = Vec::new();
        for (file, _) in &folder.files {
            paths.push(file.path.clone());
            let overrides = file.overrides.iter().map(|(_, section)| section);
            let sections = [&file.base].into_iter().chain(overrides);
            paths.extend(sections.flat_map(|section| section.word_files.iter().cloned()));
        }
        paths.extend(folder.broken.iter().map(|error| error.path.clone()));
        paths
    }

    /// The project's `gramd.toml` files that bear on a document.
    pub(crate) fn project_files(&self, document: &Path) -> Vec<Arc<File>> {
        let files = self.locate(document).0.files.clone().into_iter().map(|(file, _)| file);
        files.filter(|file| self.is_projects(file)).collect()
    }

    fn is_projects(&self, file: &File) -> bool {
        !file.is_imported && file.path != self.user_path
    }

    /// The files and folders that the settings for a document name, and that may not exist yet.
    pub fn files_sought(&self, document: &Path) -> Vec<PathBuf> {
        let (folder, _) = self.locate(document);
        let sought = folder.files.iter().flat_map(|(file, _)| &file.sought);
        sought.chain(folder.broken.iter().flat_map(|error| &error.named)).cloned().collect()
    }

    pub(crate) fn user_path(&self) -> &Path {
        &self.user_path
    }

    /// The nearest project file above a document or in a folder, or the place for a new one; and
    /// the project that bounds it.
    pub(crate) fn project_file(&self, path: &Path) -> Result<(PathBuf, PathBuf)> {
        let folder = if path.is_dir() { self.folder(path) } else { self.locate(path).0 };
        let nearest = folder.intact_files()?.iter().rfind(|(file, _)| self.is_projects(file));
        let home = nearest.map(|(_, base)| base).or(folder.repository.as_ref());
        let home = home.unwrap_or(&folder.real);
        Ok((home.join(FILE_NAME), folder.repository.as_ref().unwrap_or(home).clone()))
    }

    fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        let (folder, real) = self.locate(path);
        // Another tool's "everything but docs/" is about files, and leaves commit messages checked.
        let is_message = real.ends_with("COMMIT_EDITMSG");
        // A nearer file cannot bring back what an outer one excludes: vendored code has no say.
        folder.files.iter().filter(|(file, _)| !(is_message && file.is_imported)).any(
            |(file, base)| {
                let relative = real.strip_prefix(base);
                relative.is_ok_and(|path| file.exclude.verdict(path, is_folder) == Some(true))
            },
        )
    }

    fn combine(
        &self,
        folder: &Folder,
        matches: impl Fn(&Patterns, &Path) -> bool,
    ) -> Result<Arc<Settings>> {
        let mut sections = Vec::new();
        for (file, base) in folder.intact_files()? {
            sections.push((&file.base, true));
            let overrides = file.overrides.iter();
            sections.extend(overrides.map(|(paths, section)| (section, matches(paths, base))));
        }
        let nearest = folder.files.last().map(|(file, _)| file.path.clone());
        let key = (nearest, sections.iter().map(|&(_, applies)| applies).collect());
        Ok(self.settings.get_or_insert(key, || {
            let mut settings = Settings::default();
            for (section, _) in sections.iter().filter(|&&(_, applies)| applies) {
                section.apply(&mut settings);
            }
            Arc::new(settings)
        }))
    }

    /// The folder that holds `path`, and `path` by way of that folder's real name.
    fn locate(&self, path: &Path) -> (Arc<Folder>, PathBuf) {
        let (parent, name) = match (path.parent(), path.file_name()) {
            (Some(parent), Some(name)) => (parent, name),
            _ => (path, "".as_ref()),
        };
        let folder = self.folder(parent);
        let real = folder.real.join(name);
        (folder, real)
    }

    fn folder(&self, path: &Path) -> Arc<Folder> {
        self.folders.get_or_insert(path.to_owned(), || self.real_folder(&real_path(path)))
    }

    fn real_folder(&self, real: &Path) -> Arc<Folder> {
        self.folders.get_or_insert(real.to_owned(), || Arc::new(self.read_folder(real)))
    }

    /// The search ends at the top of a repository, so that every clone of it is checked alike.
    fn read_folder(&self, real: &Path) -> Folder {
        let is_top = real.join(".git").exists();
        let mut folder =
            Folder { real: real.to_owned(), repository: None, files: Vec::new(), broken: None };
        if let Some(parent) = real.parent().filter(|_| !is_top) {
            let parent = self.real_folder(parent);
            folder.repository.clone_from(&parent.repository);
            folder.files.clone_from(&parent.files);
            folder.broken.clone_from(&parent.broken);
        } else {
            folder.repository = is_top.then(|| real.to_owned());
            let load = || Ok(File::load(&self.user_path, None)?.map(Arc::new));
            folder.add(self.user.get_or_init(load).clone());
        }
        let path = real.join(FILE_NAME);
        if folder.broken.is_none() && path != self.user_path {
            let project = folder.repository.clone().unwrap_or_else(|| real.to_owned());
            folder.add(File::load(&path, Some(&project)).map(|file| file.map(Arc::new)));
            let chosen = folder.files.iter().rev().find_map(|(file, _)| file.tools.clone());
            let tools = chosen.unwrap_or_else(|| Tool::NAMED.map(|(_, tool)| tool).into());
            for file in import::load(real, &project, &tools) {
                folder.add(Ok(Some(Arc::new(file))));
            }
        }
        folder
    }
}

impl Folder {
    fn intact_files(&self) -> Result<&[(Arc<File>, PathBuf)]> {
        self.broken.clone().map_or(Ok(&self.files), Err)
    }

    fn add(&mut self, file: Result<Option<Arc<File>>>) {
        match file {
            Ok(file) => self.files.extend(file.map(|file| (file, self.real.clone()))),
            Err(error) => self.broken = Some(error),
        }
    }
}

/// The absolute path, with links resolved in as much of it as exists.
fn real_path(path: &Path) -> PathBuf {
    let path = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into());
    let existing = |part| Some((fs::canonicalize(part).ok()?, path.strip_prefix(part).ok()?));
    let Some((mut real, rest)) = path.ancestors().find_map(existing) else { return path };
    for part in rest.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
        }
    }
    real
}

struct Cache<K, V>(Mutex<HashMap<K, V>>);

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    /// The lock is not held during `make`, which may use the cache itself.
    fn get_or_insert(&self, key: K, make: impl FnOnce() -> V) -> V {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = lock().get(&key) {
            return value.clone();
        }
        let value = make();
        lock().entry(key).or_insert(value).clone()
    }
}
