//! gramd's language server.
