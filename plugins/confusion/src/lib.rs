//! gramd's confusion plugin.
