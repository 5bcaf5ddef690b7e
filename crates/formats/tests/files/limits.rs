//! A file beyond a limit is refused by that limit's name, and one just within it is read.

use std::io::Write;

use nondom_formats::{read_json, read_model};

use crate::{assert_refused, read};

#[test]
fn a_small_archive_cannot_fill_the_memory() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(&vec![b' '; 1 << 20]).unwrap();
    let bomb = packer.finish().unwrap().repeat(10_000);
    assert_eq!(read_model(&bomb, "m", None).unwrap_err().to_string(), "m: it unpacks to more than the limit of 1 GiB");
}

#[test]
fn a_huge_file_is_not_looked_at() {
    assert!(read_model(&vec![0; (1 << 30) + 1], "m", None).unwrap_err().cause.contains("limit of 1 GiB"));
}

#[test]
fn a_line_has_a_limit() {
    let model = |blanks: usize| format!("Min\n x{}\nEnd", " ".repeat(blanks));
    assert_eq!(read(&model(1 << 24)).variables.len(), 1);
    assert_refused(&model(128 << 20), 2, "limit of 128 MiB");
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    const DEPTH: usize = 1_000_000;
    let sets = r#"{"type": "Indicator", "set": "#.repeat(DEPTH);
    assert_refused(&format!("{{\n\"constraints\": [{{\"set\": {sets}"), 2, "recursion limit");
    let unknown_field = format!("{{\"new\": {}{},", "[".repeat(DEPTH), "]".repeat(DEPTH));
    let result = include_str!("samples/version-1.json").replacen('{', &unknown_field, 1);
    assert_eq!(read_json(result.as_bytes(), "r").unwrap().pieces.len(), 2);
}
