//! gramd's grammar plugin.
