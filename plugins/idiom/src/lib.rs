//! gramd's idiom plugin.
