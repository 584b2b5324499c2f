//! gramd's wildcard plugin.
