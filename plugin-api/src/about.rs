//! How the user's settings reach a plugin.

/// Tells the host about a plugin's settings, beside [`plugin!`](crate::plugin). Each field of
/// [`abi::About`](crate::abi::About) may be given, as a string.
///
/// ```
/// gramd_plugin::about! { kinds: "passive jargon", phrases_option: "banned" }
/// ```
#[macro_export]
macro_rules! about {
    ($($field:ident: $text:expr),+ $(,)?) => {
        /// Describes the plugin to the host.
        ///
        /// # Safety
        /// `about` must point to a host's struct whose size is set.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn gramd_plugin_about(about: *mut $crate::abi::About) {
            $(let $field: &'static str = $text;)+
            // SAFETY: the struct begins with its size, and is written only if it has all the fields.
            unsafe {
                if about.cast::<usize>().read() >= size_of::<$crate::abi::About>() {
                    $((*about).$field = $field.into();)+
                }
            }
        }
    };
}
