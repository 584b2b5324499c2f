//! The handle through which every wrapper reaches the host.

use crate::abi;

/// One call into the plugin. The lifetime and the raw pointer keep it within that call and on its thread.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub host: &'a abi::Host,
    pub raw: *mut abi::Call,
}

/// Calls a function of the host with the call's handle and further arguments.
///
/// Each pointer among the arguments must come from a live borrow of the size that the function documents.
macro_rules! host {
    ($call:expr, $function:ident $(, $argument:expr)*) => {
        // SAFETY: a `Call` exists only during the call that it stands for, and the wrappers pass live borrows.
        unsafe { ($call.host.$function)($call.raw $(, $argument)*) }
    };
}
pub(crate) use host;

impl<'a> Call<'a> {
    /// Bytes that the host returned during this call.
    pub fn bytes(self, bytes: abi::Str) -> Option<&'a [u8]> {
        // SAFETY: what the host returns stays valid until the call ends.
        (!bytes.ptr.is_null()).then(|| unsafe { std::slice::from_raw_parts(bytes.ptr, bytes.len) })
    }

    /// Text that the host returned during this call.
    pub fn text(self, text: abi::Str) -> Option<&'a str> {
        // SAFETY: the host's text is UTF-8.
        self.bytes(text).map(|bytes| unsafe { std::str::from_utf8_unchecked(bytes) })
    }

    pub fn context(self) -> &'a abi::Context {
        let context = host!(self, context);
        // SAFETY: the host returns a valid context, which stays so until the call ends.
        unsafe { &*context }
    }
}

impl abi::Str {
    /// No text.
    pub const NONE: Self = Self { ptr: std::ptr::null(), len: 0 };
}

impl From<&str> for abi::Str {
    #[inline]
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<&[u8]> for abi::Str {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        Self { ptr: bytes.as_ptr(), len: bytes.len() }
    }
}
