//! Tests of the public interface. They are one binary, which compiles faster than several.

mod round_trip;
mod support;
