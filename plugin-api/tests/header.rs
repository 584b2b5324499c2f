//! The shipped header is the Rust types, in C.

use std::path::Path;

#[test]
fn the_header_matches_the_rust_types() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root.join("src/abi.rs"))
        .generate()
        .unwrap()
        .write(&mut generated);
    // cbindgen has one prefix for types and constants.
    let generated =
        String::from_utf8(generated).unwrap().replace("#define Gramd", "#define GRAMD_");

    let header = root.join("include/gramd.h");
    if std::env::var_os("GRAMD_UPDATE_HEADER").is_some() {
        std::fs::write(&header, &generated).unwrap();
    }
    let shipped = std::fs::read_to_string(header).unwrap();
    assert!(
        shipped == generated,
        "include/gramd.h is out of date: run this test with GRAMD_UPDATE_HEADER=1"
    );
}
