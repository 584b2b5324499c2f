//! Tries a library in a child process, since merely loading one runs its code.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use gramd_protocol::PluginInfo;

use super::loader::load;
use crate::{Setup, process};

/// Time for the child to start on a busy machine, on top of the plugin's own.
const START_ALLOWANCE: Duration = Duration::from_secs(3);

type Verdict = Result<PluginInfo, String>;

/// What the library at this absolute path registers, or why it is no good.
pub fn try_in_child(setup: &Setup, library: &Path) -> Verdict {
    let cannot_run = |error: io::Error| format!("cannot run gramd to try it: {error}");
    let replaced = cfg!(target_os = "linux") && !setup.program.exists();
    let mut child =
        Command::new(if replaced { Path::new("/proc/self/exe") } else { &setup.program })
            .args(["plugin", "probe"])
            .arg(library)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(cannot_run)?;
    let output = BufReader::new(child.stdout.take().expect("the output is piped"));
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || output.lines().next().map(|line| sender.send(line.unwrap_or_default())));
    let said = receiver.recv_timeout(setup.plugin_timeout + START_ALLOWANCE);
    let _ = child.kill();
    let status = child.wait().map_err(cannot_run)?;
    match said {
        Ok(line) => serde_json::from_str(&line).unwrap_or_else(|error| Err(error.to_string())),
        Err(RecvTimeoutError::Timeout) => Err("it hung while being loaded".into()),
        Err(RecvTimeoutError::Disconnected) => {
            Err(format!("it crashed while being loaded ({status})"))
        }
    }
}

/// The child's side: loads the library, prints the verdict and exits.
pub fn probe(library: &Path) -> io::Result<std::convert::Infallible> {
    let mut output = process::take_stdout()?;
    let verdict: Verdict = load(library).map(|plugin| plugin.info().clone());
    writeln!(output, "{}", serde_json::to_string(&verdict)?)?;
    process::exit(0)
}
