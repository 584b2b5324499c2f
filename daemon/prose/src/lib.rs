//! Turns markup into sentences of tokens with exact source spans.
