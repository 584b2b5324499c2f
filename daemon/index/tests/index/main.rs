//! Tests of the public interface. They are one binary, which compiles faster than several.

mod building;
mod count_files;
mod damage;
mod probabilities;
mod round_trip;
mod support;
mod version_1;
