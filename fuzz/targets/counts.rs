//! Any count file is refused by name, or gives counts that can be looked up again.

#![no_main]

use std::path::Path;

use gramd_index::{Builder, CountFormat, Plan};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let formats = [CountFormat::Plain, CountFormat::BooksV2, CountFormat::BooksV3];
    let format = formats.get(file.len() % 8).copied();
    let builder = Builder::new(Plan::default()).unwrap();
    match builder.add_counts(Path::new("fuzzed.tsv"), file, format, gramd_prose::key) {
        Err(error) => assert!(error.to_string().contains("fuzzed.tsv"), "{error}"),
        Ok(found) if found.used == 0 => {}
        Ok(_) => {
            let counts = builder.finish(&|_| ()).unwrap();
            assert!(counts.iter().any(|(_, count)| count > 0));
            counts.iter().for_each(|(gram, count)| assert_eq!(counts.count(&gram), count));
        }
    }
});
