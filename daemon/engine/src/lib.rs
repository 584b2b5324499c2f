//! The plugin host and the way of a text from markup to findings.
