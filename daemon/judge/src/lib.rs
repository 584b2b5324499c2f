//! Scores a proposed edit in its context.
