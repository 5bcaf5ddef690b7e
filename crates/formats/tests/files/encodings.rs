//! One model, saved in many ways.

use std::io::Write;

use nondom_core::{Builtin, Settings, solve};
use nondom_formats::{Format, read_json_from, read_model, write_json};

use crate::{outline, read, written};

const MODEL: &str = "\\ Coût\nMaximize multi-objectives\n bénéfice: Priority=0 Weight=1\n  2 x - y\n co2: Weight=-1\n  x\n\
                     Subject To\n c: x + y <= 4\nBounds\n x free\nBinaries\n y\nEnd\n";

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        gzipped(marked.as_bytes()),
        marked.into(),
        text.chars().map(|c| c as u8).collect(),
        format!("{windows}\u{1a}").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "  \n\n").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{a0}").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn encodings_and_line_ends_give_the_same_model() {
    let small_md = "3\n2\n1\n1 2\n3\n4 5\n6\n7 8\n9 0\n11\n12 13\n";
    for text in [MODEL, &written(&read(MODEL), Format::Mps), small_md] {
        for (index, bytes) in variants(text).into_iter().enumerate() {
            assert_eq!(read_model(&bytes, "m", None).unwrap().model, read(text), "variant {index}");
        }
    }
}

#[test]
fn a_result_reads_the_same_from_a_stream_in_any_of_these_ways() {
    let front = solve(&read(&MODEL.replace("x free", "x >= -1")), &Builtin, &Settings::default()).unwrap();
    let mut text = Vec::new();
    write_json(&front, &mut text).unwrap();
    // The last case puts the end of the part that decides the encoding within a letter.
    let text = String::from_utf8(text).unwrap();
    let padded = " ".repeat((1 << 20) - 1 - text.find('é').unwrap()) + &text;
    let is_json = |bytes: &Vec<u8>| !bytes.ends_with(b"\x1a") && !bytes.windows(2).any(|pair| pair == b"\xc2\xa0");
    for (index, bytes) in variants(&text).into_iter().filter(is_json).chain([padded.into()]).enumerate() {
        assert_eq!(read_json_from(&bytes[..], 1 << 22, "r").unwrap(), front, "variant {index}");
    }
    let packed = gzipped(text.as_bytes());
    assert!(read_json_from(&packed[..packed.len() - 20], 1 << 22, "r").is_err());
    assert!(read_json_from(text.as_bytes(), 100, "r").unwrap_err().cause.contains("holds"));
}

/// Another reading would change the model's fingerprint, and its stored results would no longer fit it.
#[test]
fn a_lone_name_in_latin_1_keeps_its_letters() {
    let names = "coût Größe Kühlung Wärme año São_João preço città perché København Växjö Åland blåbær m³ m² T°C µg £ \
                 Ísafjörður Zoë maïs Nîmes crème È Ñ ß ½ CO²_émis ÉTÉ Ærø où nº1";
    let mut misread = Vec::new();
    for name in names.split(' ') {
        let bytes: Vec<u8> = format!("Min\n cost: 2 {name}\nEnd").chars().map(|c| c as u8).collect();
        let read = read_model(&bytes, "m", None).unwrap().model.variables.remove(0).name;
        misread.extend((read != name).then_some((name, read)));
    }
    assert_eq!(misread, []);
}

#[test]
fn other_legacy_encodings_are_told_from_latin_1() {
    for (encoding, names) in [
        (encoding_rs::WINDOWS_1251, ["стоимость", "выбросы", "мощность"]),
        (encoding_rs::SHIFT_JIS, ["コストの合計", "排出量", "発電する"]),
    ] {
        let text = format!("Min\n {}: {} + {}\nEnd", names[0], names[1], names[2]);
        assert_eq!(read_model(&encoding.encode(&text).0, "m", None).unwrap().model, read(&text));
    }
}

#[test]
fn keywords_may_be_in_any_case() {
    for text in [MODEL.to_owned(), written(&read(MODEL), Format::Mps)] {
        for change in [str::to_uppercase, str::to_lowercase] {
            assert_eq!(outline(&read(&change(&text))).join("\n").to_lowercase(), outline(&read(MODEL)).join("\n"));
        }
    }
}

#[test]
fn typeset_operators_are_read_as_plain_ones() {
    assert_eq!(read(&MODEL.replace("- y", "−y").replace("<=", "≤")), read(MODEL));
}

#[test]
fn the_content_outranks_the_extension_and_a_named_format_outranks_both() {
    assert_eq!(read_model(MODEL.as_bytes(), "m.mps", None).unwrap().format, Format::Lp);
    assert!(read_model(MODEL.as_bytes(), "m.lp", Some(Format::Mps)).is_err());
    assert!(read_model(b"Minimse\n x\nEnd", "m.lp.gz", None).unwrap_err().cause.contains("`Minimize` or `Maximize`"));
}

#[test]
fn damaged_bytes_are_refused() {
    let cause = |bytes: &[u8]| read_model(bytes, "m", None).unwrap_err().cause;
    assert!(cause(&gzipped(MODEL.as_bytes())[..30]).contains("gzip data are damaged"));
    assert!(cause(b"PK\x03\x04\x14\0\0\0\x08 a zip archive").contains("not a text file"));
    assert!(cause(b"M\0i\0n\0\n\0 \0x\0").contains("UTF-16 needs a byte order mark"));
    assert!(cause(b"\xef\xbb\xbfMin\n x\xff\nEnd").contains("not valid UTF-8"));
    let coloured = read_model(b"\x1b[1mMinimize\n x\nEnd", "m.lp", None).unwrap_err().cause;
    assert!(coloured.contains("control character U+001B") && !coloured.contains('\x1b'), "{coloured}");
}
