//! gramd's settings: types, defaults and discovery.
