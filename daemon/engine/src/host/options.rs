//! The request's settings and the plugin's options, as host functions.

use std::sync::OnceLock;

use foldhash::HashMap;
use gramd_plugin::abi;
use gramd_protocol::Settings;
use serde_json::{Value, json};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{serve, text};
use crate::plugin::About;

/// A plugin's options by dotted path.
#[derive(Default)]
pub(crate) struct Options {
    values: HashMap<String, String>,
    lengths: HashMap<String, usize>,
    /// Stands for the checks and kinds that are switched on or off.
    switches: u64,
    identity: OnceLock<u64>,
}

impl Options {
    /// The plugin's own table, with the user's shared lists where it asks for them.
    pub fn new(settings: &Settings, name: &str, about: Option<&About>) -> Self {
        let own = settings.options.get(name).and_then(Value::as_object);
        let mut table = own.cloned().unwrap_or_default();
        let shared = about.into_iter().flat_map(|about| {
            [
                (&about.confusions_option, &settings.confusions),
                (&about.phrases_option, &settings.phrases),
            ]
        });
        for (option, items) in shared.filter(|(_, items)| !items.is_empty()) {
            let list = option.as_ref().map(|option| table.entry(option).or_insert(json!([])));
            // Anything but a list is the user's mistake, for the plugin to report.
            if let Some(Value::Array(own)) = list {
                own.splice(..0, items.iter().cloned());
            }
        }
        let switches = xxh3_64(&serde_json::to_vec(&settings.checks).unwrap_or_default());
        let mut options = Self { switches, ..Self::default() };
        table.iter().for_each(|(name, value)| options.set(name, value));
        options
    }

    /// Stands for all options, once they have been set.
    pub(super) fn identity(&self) -> u64 {
        let hash = |(path, value): (&String, &String)| {
            xxh3_64_with_seed(value.as_bytes(), xxh3_64(path.as_bytes()))
        };
        *self
            .identity
            .get_or_init(|| self.values.iter().map(hash).fold(self.switches, u64::wrapping_add))
    }

    pub fn set(&mut self, path: &str, value: &Value) {
        match value {
            Value::Null => {}
            Value::Array(items) => {
                self.lengths.insert(path.to_owned(), items.len());
                items
                    .iter()
                    .enumerate()
                    .for_each(|(place, item)| self.set(&format!("{path}.{place}"), item));
            }
            Value::Object(fields) => {
                fields.iter().for_each(|(name, field)| self.set(&format!("{path}.{name}"), field))
            }
            Value::String(text) => drop(self.values.insert(path.to_owned(), text.clone())),
            Value::Bool(_) | Value::Number(_) => {
                drop(self.values.insert(path.to_owned(), value.to_string()))
            }
        }
    }
}

pub(super) unsafe extern "C" fn context(call: *mut abi::Call) -> *const abi::Context {
    serve(call, std::ptr::null(), |call| Ok(&raw const call.context))
}

pub(super) unsafe extern "C" fn option(call: *mut abi::Call, path: abi::Str) -> abi::Str {
    serve(call, abi::Str::NONE, |call| {
        // SAFETY: the plugin lends its arguments until this function returns.
        let value = call.scope.options.values.get(unsafe { text(path) }?);
        Ok(value.map_or(abi::Str::NONE, |value| value.as_str().into()))
    })
}

pub(super) unsafe extern "C" fn option_count(call: *mut abi::Call, path: abi::Str) -> usize {
    serve(call, 0, |call| {
        // SAFETY: the plugin lends its arguments until this function returns.
        Ok(call.scope.options.lengths.get(unsafe { text(path) }?).copied().unwrap_or(0))
    })
}
