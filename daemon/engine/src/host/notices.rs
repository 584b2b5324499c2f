//! What a plugin has to say of a request as a whole, as host functions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use gramd_plugin::abi;

use super::output::short_text;
use super::{Output, serve};
use crate::lock;

/// The most warnings that are kept of one plugin.
const MAX_WARNINGS: usize = 256;

/// Those of one plugin in one request.
pub(crate) struct Notices {
    pub(super) request: u64,
    /// The kinds of finding that it declared.
    pub kinds: Mutex<BTreeSet<String>>,
    /// Each with whether it makes the result incomplete.
    pub warnings: Mutex<BTreeMap<String, bool>>,
}

impl Notices {
    pub fn new() -> Self {
        static REQUESTS: AtomicU64 = AtomicU64::new(1);
        let request = REQUESTS.fetch_add(1, Ordering::Relaxed);
        Self { request, kinds: Mutex::default(), warnings: Mutex::default() }
    }

    pub fn is_complete(&self) -> bool {
        !lock(&self.warnings).values().any(|&is_incomplete| is_incomplete)
    }
}

pub(super) unsafe extern "C" fn declare_kind(call: *mut abi::Call, kind: abi::Str) {
    serve(call, (), |call| {
        // SAFETY: the plugin lends its arguments until this function returns.
        let kind = unsafe { short_text(kind) }?;
        lock(&call.scope.notices.kinds).insert(kind.to_owned());
        Ok(())
    });
}

pub(super) unsafe extern "C" fn wants_kind(call: *mut abi::Call, kind: abi::Str) -> bool {
    // SAFETY: the plugin lends its arguments until this function returns.
    serve(call, false, |call| Ok(call.scope.settings.wants_kind(unsafe { short_text(kind) }?)))
}

pub(super) unsafe extern "C" fn warn(call: *mut abi::Call, message: abi::Str, is_incomplete: bool) {
    serve(call, (), |call| {
        if matches!(*call.output.borrow(), Output::Command { .. }) {
            return Err(super::output::NOT_A_CHECK.into());
        }
        // SAFETY: the plugin lends its arguments until this function returns.
        let message = unsafe { short_text(message) }?;
        let has_room = lock(&call.scope.notices.warnings).len() < MAX_WARNINGS;
        if has_room || is_incomplete && call.scope.notices.is_complete() {
            let mut warnings = lock(&call.scope.notices.warnings);
            *warnings.entry(message.to_owned()).or_default() |= is_incomplete;
        }
        Ok(())
    });
}
