//! Real plugins, well or badly behaved, made from `fixtures/plugin.c`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::home::make_folder;
use super::{Home, Run, wait_until};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// A plugin that reports one made-up word.
pub struct Fixture {
    name: String,
    flags: Vec<String>,
}

impl Fixture {
    /// It replaces "zorp" by "first".
    pub fn named(name: &str) -> Fixture {
        Fixture { name: name.into(), flags: Vec::new() }.define("NAME", name)
    }

    pub fn replacing(self, word: &str, replacement: &str) -> Fixture {
        self.define("WORD", word).define("REPLACEMENT", replacement)
    }

    pub fn with_kind(self, kind: &str) -> Fixture {
        self.define("KIND", kind)
    }

    /// Its replacement is the option at this path.
    pub fn replacing_by_option(self, path: &str) -> Fixture {
        self.define("OPTION", path)
    }

    /// It names its kinds, `jargon` and `slang`, and asks for the user's phrases in this option.
    pub fn with_about(self, phrases_option: &str) -> Fixture {
        self.define("ABOUT", phrases_option)
    }

    /// One of the faults that the C file lists.
    pub fn with_fault(self, fault: &str) -> Fixture {
        self.define("FAULT", fault)
    }

    /// It stops at the word "gate" until that is opened.
    pub fn with_gate(self, gate: &Gate) -> Fixture {
        self.define("GATE", gate.0.to_str().unwrap())
    }

    fn define(mut self, name: &str, value: &str) -> Fixture {
        self.flags.push(format!("-D{name}={value:?}"));
        self
    }

    /// Compiles it to a new file in the project.
    pub fn build(&self, home: &Home) -> PathBuf {
        let folder = tempfile::Builder::new().prefix(".built").tempdir_in(home.project()).unwrap();
        let library = folder.keep().join(format!("{}.so", self.name));
        let mut cc = home.tool("cc");
        cc.args(["-shared", "-fPIC", "-pthread", &format!("-I{ROOT}/plugin-api/include")]);
        cc.args(&self.flags).arg(format!("{ROOT}/tests/fixtures/plugin.c"));
        Run::of(cc.arg("-o").arg(&library)).expect(0);
        fs::set_permissions(&library, PermissionsExt::from_mode(0o755)).unwrap();
        library
    }

    /// Moves it into the plugin folder, without the trial that `gramd plugin install` makes.
    pub fn drop_into(&self, home: &Home) -> PathBuf {
        let folder = home.root().join("plugins");
        make_folder(&folder);
        let target = folder.join(format!("{}.so", self.name));
        fs::rename(self.build(home), &target).unwrap();
        target
    }
}

/// Holds a request inside a plugin, so that a test can act in the middle of it.
pub struct Gate(PathBuf);

impl Gate {
    pub fn new(home: &Home) -> Gate {
        Gate(home.root().join("gate"))
    }

    pub fn wait_for_arrival(&self) {
        wait_until("a request is at the gate", || Path::exists(&self.0.with_extension("reached")));
    }

    pub fn open(&self) {
        fs::write(self.0.with_extension("open"), "").unwrap();
    }
}
