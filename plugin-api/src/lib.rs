//! The C ABI of gramd plugins, and the safe Rust layer over it.
