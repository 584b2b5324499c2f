//! A sandbox with its own `GRAMD_HOME`, daemon and project folder.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder};
use std::os::unix::fs::{DirBuilderExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde_json::Value;
use tempfile::TempDir;

use super::Run;

pub const GRAMD: &str = env!("CARGO_BIN_EXE_gramd");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// Stops its daemon when dropped.
pub struct Home {
    root: PathBuf,
    project: PathBuf,
    variables: Vec<(String, String)>,
    folder: TempDir,
    own_cache: Option<TempDir>,
}

impl Home {
    /// Its cache is the one that all tests share, so it must not be damaged.
    pub fn new() -> Home {
        Home::named("home")
    }

    /// The same, with this name for the folder that is `GRAMD_HOME`.
    pub fn named(name: &str) -> Home {
        let home = Home::empty(name);
        symlink(shared_cache(), home.cache()).unwrap();
        home
    }

    /// Its cache has hard links to the shared model: delete or replace files, never edit them.
    pub fn with_own_cache() -> Home {
        let mut home = Home::cold();
        let cache = tempfile::tempdir_in(SCRATCH).unwrap();
        link_tree(shared_cache(), &cache.path().join("cache"));
        symlink(cache.path().join("cache"), home.cache()).unwrap();
        home.own_cache = Some(cache);
        home
    }

    /// It has no cache. Expanding the model is slow, so few tests should.
    pub fn cold() -> Home {
        Home::empty("home")
    }

    fn empty(name: &str) -> Home {
        // Outside the checkout, whose git and settings files would otherwise apply.
        let folder = tempfile::Builder::new().prefix("gramd-test").tempdir().unwrap();
        let base = folder.path().canonicalize().unwrap();
        let (root, project) = (base.join(name), base.join("project"));
        make_folder(&root);
        make_folder(&project);
        Home { root, project, variables: Vec::new(), folder, own_cache: None }
    }

    /// Sets a variable for all later commands.
    pub fn with(mut self, variable: &str, value: &str) -> Home {
        self.variables.push((variable.into(), value.into()));
        self
    }

    /// `GRAMD_HOME`.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The working directory of all commands.
    pub fn project(&self) -> &Path {
        &self.project
    }

    pub fn cache(&self) -> PathBuf {
        self.root.join("cache")
    }

    /// Writes a file, by a path that is absolute or relative to the project.
    pub fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.project.join(path);
        make_folder(path.parent().unwrap());
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, path: impl AsRef<Path>) -> String {
        fs::read_to_string(self.project.join(path)).unwrap()
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.root.join("daemon.log")).unwrap_or_default()
    }

    /// Any program, with `gramd` on its path and none of the developer's git or gramd settings.
    pub fn tool(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (name, _) in std::env::vars_os() {
            let foreign = [
                "GIT_",
                "GITHUB_",
                "GRAMD_",
                "CLICOLOR",
                "NO_COLOR",
                "PRE_COMMIT",
                "CARGO_TARGET_DIR",
            ];
            if foreign.iter().any(|prefix| name.as_encoded_bytes().starts_with(prefix.as_bytes())) {
                command.env_remove(name);
            }
        }
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(GRAMD).parent().unwrap().to_owned();
        let path = [ours].into_iter().chain(std::env::split_paths(&inherited));
        command.current_dir(&self.project).env("PATH", std::env::join_paths(path).unwrap());
        command.env("GRAMD_HOME", &self.root).env("XDG_CONFIG_HOME", self.folder.path());
        command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
        for role in ["AUTHOR", "COMMITTER"] {
            command.env(format!("GIT_{role}_NAME"), "Test");
            command.env(format!("GIT_{role}_EMAIL"), "test@example.com");
        }
        // A loaded machine is no hang, and an interrupted test run leaves no daemon for long.
        command.env("GRAMD_PLUGIN_TIMEOUT", "300").env("GRAMD_IDLE_TIMEOUT", "120");
        command.envs(self.variables.iter().cloned());
        command
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = self.tool(GRAMD);
        command.args(args);
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        Run::of(self.command(args))
    }

    pub fn run_with_input(&self, args: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::with_input(self.command(args), input)
    }

    /// Runs a script that stops at its first failure.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(self.tool("sh").args(["-ec", script]))
    }

    /// Writes the files that a page of the manual shows and runs its commands, in order. Each `text` block is the
    /// output of the commands before it. Returns the last run.
    #[track_caller]
    pub fn follow(&self, page: &str) -> Run {
        let mut last = None;
        for (info, content) in super::code_blocks(page) {
            match (info.split_once(" file="), &last) {
                (Some((_, path)), _) => drop(self.write(path, format!("{content}\n"))),
                _ if info == "sh" => last = Some(self.shell(content)),
                (_, Some(run)) if info == "text" => {
                    assert_eq!(run.stdout.trim_end(), content, "{run:#?}")
                }
                _ => panic!("this example is not run: {content}"),
            }
        }
        last.unwrap()
    }

    /// Starts the daemon unless it runs, and returns its status.
    #[track_caller]
    pub fn start(&self) -> Value {
        self.run(&["daemon", "start", "--format", "json"]).expect(0).json_lines().remove(0)
    }

    /// The daemon's process id, if it runs.
    pub fn pid(&self) -> Option<u32> {
        let status = self.run(&["daemon", "status", "--format", "json"]).json_lines();
        Some(status.first()?["pid"].as_u64()? as u32)
    }

    /// Runs `gramd check` on Markdown, with JSON output and these further flags.
    pub fn check(&self, text: &str, flags: &[&str]) -> Run {
        let args = [&["check", "-", "--stdin-name", "text.md", "--format", "json"], flags].concat();
        self.run_with_input(&args, text)
    }

    #[track_caller]
    pub fn findings(&self, text: &str, flags: &[&str]) -> Vec<Value> {
        let run = self.check(text, flags);
        let findings = run.json_lines();
        run.expect(if findings.is_empty() { 0 } else { 1 });
        findings
    }

    #[track_caller]
    pub fn assert_fixes(&self, wrong: &str, right: &str) {
        let findings = self.findings(wrong, &[]);
        let mut fixed = wrong.to_owned();
        for finding in findings.iter().rev() {
            let offset = |name: &str| finding[name].as_u64().unwrap() as usize;
            if let Some(replacement) = finding["replacements"][0].as_str() {
                fixed.replace_range(offset("start")..offset("end"), replacement);
            }
        }
        assert_eq!(fixed, right, "{findings:#?}");
    }

    #[track_caller]
    pub fn assert_clean(&self, text: &str) {
        let findings = self.findings(text, &[]);
        assert!(findings.is_empty(), "{text:?} has findings: {findings:#?}");
    }
}

impl Drop for Home {
    fn drop(&mut self) {
        let _ = self.command(&["daemon", "stop"]).current_dir("/").output();
    }
}

/// A cache that holds the expanded model, and lasts from one test run to the next.
fn shared_cache() -> &'static Path {
    static CACHE: OnceLock<PathBuf> = OnceLock::new();
    CACHE.get_or_init(|| {
        let cache = Path::new(SCRATCH).join("cache");
        make_folder(&cache);
        let home = Home::cold();
        symlink(&cache, home.cache()).unwrap();
        home.start();
        // This makes the plugins build their tables.
        home.check("Their is a mispelled word in this sentense.", &[]);
        // And these write the search lists and the word clusters.
        home.run(&["search", "? of"]);
        home.run(&["reorder", "works it"]);
        cache
    })
}

/// Closed to others whatever the umask, as gramd requires of its own folders.
pub(super) fn make_folder(path: &Path) {
    DirBuilder::new().recursive(true).mode(0o700).create(path).unwrap();
}

fn link_tree(from: &Path, to: &Path) {
    make_folder(to);
    for entry in fs::read_dir(from).into_iter().flatten().flatten() {
        let (path, target) = (entry.path(), to.join(entry.file_name()));
        if path.is_dir() {
            link_tree(&path, &target);
        } else if path.extension().is_none_or(|extension| extension != "lock") {
            // Other tests' temporary files come and go meanwhile.
            let _ = fs::hard_link(&path, target);
        }
    }
}
