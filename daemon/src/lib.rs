//! gramd's server and its life cycle.
