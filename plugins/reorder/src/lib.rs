//! gramd's reorder plugin.
