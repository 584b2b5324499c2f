//! Full disks and read-only folders.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{Home, Run};

/// From here on, no file may grow beyond a few kilobytes: writes fail as on a full disk.
pub const FULL_DISK: &str = "trap '' XFSZ; ulimit -f 16";

pub fn names_in(folder: &Path) -> Vec<String> {
    let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
    let mut names: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(name).collect();
    names.sort();
    names
}

/// Runs a script to which file permissions apply even if this is root.
pub fn unprivileged(home: &Home, script: &str) -> Run {
    let mut command: Command = home.tool("sh");
    #[cfg(target_os = "linux")]
    #[allow(unsafe_code)]
    // SAFETY: prctl is async-signal-safe. It fails, harmlessly, for those who have no such power.
    unsafe {
        const CAP_DAC_OVERRIDE: libc::c_ulong = 1;
        std::os::unix::process::CommandExt::pre_exec(&mut command, || {
            libc::prctl(libc::PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
            Ok(())
        });
    }
    Run::of(command.args(["-c", script]))
}
