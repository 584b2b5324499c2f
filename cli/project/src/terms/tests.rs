//! The tables of real repositories.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime};

use gramd_terms::Term;
use tempfile::TempDir;

use super::*;

const NAME: u32 = count::NAME_WEIGHT as u32;

struct Project {
    folder: TempDir,
    top: PathBuf,
    limits: Limits,
}

impl Project {
    fn new(script: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let top = folder.path().join("project");
        fs::create_dir(&top).unwrap();
        let project = Self { folder, top, limits: Limits::default() };
        project.run(&format!("git init -q -b main; {script}"));
        project
    }

    /// Runs a script in which `save` commits everything.
    #[track_caller]
    fn run(&self, script: &str) {
        let save = "save() { git add -A; git -c user.name=A -c user.email=a@b.c commit -qm Save; }";
        let mut shell = Command::new("sh");
        shell.args(["-ec", &format!("{save}; {script}")]).current_dir(&self.top).env_clear();
        shell.env("PATH", std::env::var_os("PATH").unwrap()).env("GIT_CONFIG_NOSYSTEM", "1");
        let output = shell.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    fn tables(&self, home: &str) -> Tables {
        Tables { limits: self.limits, ..Tables::new(Paths::under(&self.folder.path().join(home))) }
    }

    fn repository(&self) -> Repository {
        Repository::at(&self.top).unwrap()
    }

    fn table(&self, basis: Basis) -> Option<PathBuf> {
        self.tables("home").get(&self.repository(), &basis).unwrap()
    }

    fn head(&self) -> PathBuf {
        self.table(Basis::Head).unwrap()
    }

    #[track_caller]
    fn assert_equals_fresh(&self) {
        let fresh = self.tables("fresh").get(&self.repository(), &Basis::Head).unwrap().unwrap();
        assert!(fs::read(self.head()).unwrap() == fs::read(&fresh).unwrap());
        fs::remove_file(fresh).unwrap();
    }
}

fn uses<const N: usize>(table: &Path, words: [&str; N]) -> [u32; N] {
    let bytes = fs::read(table).unwrap();
    words.map(|word| Table::new(&bytes).unwrap().uses(Term::new(word)))
}

fn age(path: &Path, days: u64) {
    let time = SystemTime::now() - Duration::from_secs(days * 24 * 60 * 60);
    File::open(path).unwrap().set_modified(time).unwrap();
}

#[test]
fn committed_text_and_names_count_and_random_letters_do_not() {
    let project = Project::new(
        r"mkdir blorp; echo 'A zorv.' > blorp/a.md; echo 'newZorv(zorv_id)' > frob.rs
        for name in Cargo.lock package-lock.json go.sum a.min.js; do echo quux > $name; done
        printf 'quux \0\0\0\1\2' > a.bin; yes quux | head -n 300000 > large.txt
        yes 'quux();' | head -n 200 | tr -d '\n' > bundle.js
        yes 'A wug. ' | head -n 200 | tr -d '\n' > paragraph.md; save
        echo quux > staged.md; git add .; echo quux >> frob.rs",
    );
    let words = ["zorv", "blorp", "frob", "wug", "quux"];
    assert_eq!(uses(&project.head(), words), [3, NAME, NAME, 200, 0]);
    let mode = project.head().parent().unwrap().metadata().unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o700);
}

#[test]
fn the_index_counts_only_before_the_first_commit() {
    let project = Project::new("echo zorv > a.md");
    assert_eq!(project.table(Basis::HeadOrIndex), None);
    let zorv = || uses(&project.table(Basis::HeadOrIndex).unwrap(), ["zorv"]);
    project.run("git add .");
    assert_eq!((zorv(), project.table(Basis::Head)), ([1], None));
    project.run("echo zorv > b.md; git add .");
    assert_eq!(zorv(), [2]);
    project.run("save; echo zorv > c.md; git add .");
    assert_eq!(zorv(), [2]);
}

#[test]
fn a_fork_point_has_the_words_of_neither_branch() {
    let project = Project::new(
        "echo zorv > a.md; save; git branch topic; echo quux > b.md; save
        git checkout -q topic; echo blorp > c.md; save",
    );
    let basis = Basis::ForkPoint { revision: "main".into(), tip: "HEAD".into() };
    assert_eq!(uses(&project.table(basis).unwrap(), ["zorv", "quux", "blorp"]), [1, 0, 0]);
}

#[test]
fn an_updated_table_equals_a_fresh_one() {
    let project = Project::new("echo zorv > a.md; echo quux > b.md; save");
    project.head();
    for change in [
        "echo blorp zorv >> a.md; save",
        "mkdir frob; mv a.md 'frob/a \"b\"\n\tü.md'; cp b.md c.md; save",
        "chmod +x b.md; mv c.md c.lock; save",
        "rm b.md; ln -s wug b.md; save",
        "rm -r frob; echo wug > frob; git init -q sub; (cd sub; echo a > a; save); save",
        r"printf 'wug\0\0\0\1\2' > frob; (cd sub; echo b > a; save); save",
        "git checkout -q HEAD~3; echo wug > d.md; save",
    ] {
        project.run(change);
        project.assert_equals_fresh();
    }
}

#[test]
fn an_update_reads_only_what_changed_unless_that_is_too_much() {
    let mut project = Project::new("echo zorv > a.md; save");
    project.head();
    // Only the earlier table still knows this word.
    project.run(
        r"echo quux > b.md; save
        rm -f .git/objects/$(git rev-parse HEAD:a.md | sed 's|..|&/|')",
    );
    let updated = project.head();
    assert_eq!(uses(&updated, ["zorv", "quux"]), [1, 1]);
    fs::remove_file(updated).unwrap();
    project.limits.update = 2;
    assert_eq!(uses(&project.head(), ["zorv", "quux"]), [0, 1]);
}

#[test]
fn a_table_whose_tree_is_gone_is_not_built_on() {
    let project = Project::new("echo zorv > a.md; save");
    project.head();
    project.run("rm -rf .git; git init -q; echo quux > a.md; save");
    assert_eq!(uses(&project.head(), ["zorv", "quux"]), [0, 1]);
}

#[test]
fn a_large_project_is_sampled_and_updates_keep_the_sample() {
    let mut project = Project::new("for n in $(seq 100); do echo zorv > frob$n.md; done; save");
    project.limits.scan = 150;
    let [read, names] = uses(&project.head(), ["zorv", "frob"]);
    assert!((10..=30).contains(&read), "{read}");
    assert_eq!(names, 100 * NAME);
    project.run("for n in $(seq 50); do echo quux > frob$n.md; done; save");
    project.assert_equals_fresh();
}

#[test]
fn a_damaged_table_is_made_again_and_never_built_on() {
    let project = Project::new("echo zorv > a.md; save");
    let (mut tables, path) = (project.tables("home"), project.head());
    let intact = fs::read(&path).unwrap();
    let mut flipped = intact.clone();
    *flipped.last_mut().unwrap() ^= 1;
    for damaged in [&flipped[..], &intact[..intact.len() - 12], b""] {
        fs::write(&path, damaged).unwrap();
        assert_eq!(tables.get(&project.repository(), &Basis::Head).unwrap(), Some(path.clone()));
        assert_eq!(fs::read(&path).unwrap(), intact);
    }
    fs::write(&path, flipped).unwrap();
    project.run("echo quux > b.md; save");
    project.assert_equals_fresh();
}

#[test]
fn git_runs_again_only_when_head_may_have_moved() {
    let mut project = Project::new("echo zorv > a.md; save; git worktree add -q ../linked");
    let shared = project.head();
    for top in ["linked", "project"] {
        project.top.set_file_name(top);
        let mut tables = project.tables("home");
        let mut get = || tables.get(&project.repository(), &Basis::Head).unwrap().unwrap();
        assert_eq!(get(), shared);
        // Git would refuse to run with this settings file.
        project.run("cd ../project/.git; cp config kept; echo '[' > config");
        assert_eq!(get(), shared);
        project.run("cd ../project/.git; mv kept config");
        project.run("echo zorv > b.md; save");
        assert_eq!(uses(&get(), ["zorv"]), [2]);
        project.run("git reset -q --soft HEAD~");
        assert_eq!(get(), shared);
    }
}

#[test]
fn a_partial_clone_fetches_nothing() {
    let mut project = Project::new(
        "mkdir far; echo zorv > a.md; echo quux > far/b.md; save
        git config uploadpack.allowFilter true
        git clone -q --sparse --filter=blob:none \"file://$PWD\" ../partial",
    );
    project.top.set_file_name("partial");
    assert_eq!(uses(&project.head(), ["zorv", "far", "quux"]), [1, NAME, 0]);
    project.run("git rev-list --objects --missing=print HEAD | grep -q '^?'");
}

#[test]
fn concurrent_runs_agree() {
    let project = Project::new("echo zorv > a.md; save");
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| assert_eq!(uses(&project.head(), ["zorv"]), [1]));
        }
    });
    assert_eq!(fs::read_dir(project.head().parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn few_tables_are_kept_and_none_for_over_a_month() {
    let mut project = Project::new("echo zorv > a.md; save; git clone -q . ../other");
    let abandoned = project.head();
    age(&abandoned, 31);
    project.top.set_file_name("other");
    let made = [7, 6, 5, 4, 3, 2].map(|days| {
        project.run("echo zorv >> a.md; save");
        let table = project.head();
        age(&table, days);
        table
    });
    assert_eq!(made.map(|table| table.exists()), [false, false, true, true, true, true]);
    assert!(!abandoned.parent().unwrap().exists());
}
