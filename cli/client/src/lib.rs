//! Finds or starts the gramd daemon, and talks to it.
