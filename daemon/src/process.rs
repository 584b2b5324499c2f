//! What the daemon asks of the operating system for itself.

#![allow(unsafe_code, reason = "these calls have no safe wrapper")]

use std::fs::{self, File};
use std::io;
use std::os::fd::AsFd;

use rustix::fs::Mode;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit, umask};

/// Closes the caller's descriptors: a pipe kept open would keep the caller's reader waiting,
/// and a lock would stay held. Must run before anything is opened.
pub(crate) fn close_inherited() {
    let listing = fs::read_dir("/proc/self/fd").or_else(|_| fs::read_dir("/dev/fd"));
    let open: Vec<i32> = match listing {
        Ok(entries) => {
            entries.filter_map(|it| it.ok()?.file_name().to_str()?.parse().ok()).collect()
        }
        Err(_) => (0..1024).collect(),
    };
    for descriptor in open.into_iter().filter(|&descriptor| descriptor > 2) {
        // SAFETY: nothing in this process owns a descriptor yet, and no other thread runs.
        unsafe { libc::close(descriptor) };
    }
}

/// Undoes what a long-lived server should not take over from whoever happened to start it.
pub(crate) fn settle() {
    umask(Mode::from_raw_mode(0o077));
    survive_file_size_limit();
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    let wanted = 2 * gramd_protocol::MAX_CONNECTIONS as u64;
    if current.is_some_and(|current| current < wanted) {
        let current = Some(maximum.map_or(wanted, |maximum| maximum.min(wanted)));
        let _ = setrlimit(Resource::Nofile, Rlimit { current, maximum });
    }
    // Left alone, glibc raises both thresholds after one large request and keeps the memory.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: mallopt only sets the allocator's parameters.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
    }
}

/// Makes a write beyond `ulimit -f` an error like a full disk, rather than a fatal signal.
pub(crate) fn survive_file_size_limit() {
    // SAFETY: ignoring a signal involves no handler.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// Gives freed memory back to the system.
pub(crate) fn release_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: malloc_trim is thread-safe, and touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Takes standard output for the caller alone. What plugins print goes to standard error.
pub(crate) fn take_stdout() -> io::Result<File> {
    let taken = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(taken.into())
}

/// Ends the process without running plugins' destructors, which other threads may be using.
pub(crate) fn exit(status: i32) -> ! {
    // SAFETY: _exit is always safe to call, even in a signal handler.
    unsafe { libc::_exit(status) }
}
