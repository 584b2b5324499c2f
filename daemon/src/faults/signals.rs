//! Turns a fatal signal, or a plugin's call of `exit`, into a recorded fault.

#![allow(unsafe_code, reason = "no safe wrapper handles the signals of a crash")]

use std::ffi::{c_int, c_void};

use super::{exit_after_fault, watch};

const FATAL: [(c_int, &str); 6] = [
    (libc::SIGSEGV, "crashed with a segmentation fault"),
    (libc::SIGABRT, "aborted"),
    (libc::SIGBUS, "crashed with a bus error"),
    (libc::SIGILL, "crashed with an illegal instruction"),
    (libc::SIGFPE, "crashed with an arithmetic fault"),
    (libc::SIGTRAP, "crashed on a trap"),
];

pub(super) fn install() {
    // SAFETY: a zeroed `sigaction` is valid, and both handlers are async-signal-safe. The runtime
    // gives each thread an alternate stack, so they run after a stack overflow too.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_signal as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        for (signal, _) in FATAL {
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
        libc::atexit(on_exit);
    }
}

extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, _context: *mut c_void) {
    // SAFETY: with SA_SIGINFO, the kernel passes a valid `info`.
    if signal == libc::SIGBUS && is_from_cut_file(unsafe { &*info }) {
        // Whoever was reading the index is not to blame for it.
        exit_after_fault(None, "ended because an index was cut short while in use");
    }
    let action =
        FATAL.iter().find(|(fatal, _)| *fatal == signal).map_or("crashed", |(_, action)| action);
    exit_after_fault(watch::culprit(), action);
}

/// Linux has a code for this bus error. macOS gives the same code whatever the cause, a plugin's
/// write to read-only memory included, so there the address must tell.
fn is_from_cut_file(info: &libc::siginfo_t) -> bool {
    // SAFETY: the field is plain data, in which a bus error has its address.
    let address = unsafe { info.si_addr() }.addr();
    gramd_index::is_in_mapped_index(address)
        || (cfg!(target_os = "linux") && info.si_code == libc::BUS_ADRERR)
}

extern "C" fn on_exit() {
    if let Some(culprit) = watch::current() {
        exit_after_fault(Some(culprit), "called exit");
    }
}
