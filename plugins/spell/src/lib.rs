//! gramd's spell plugin.
