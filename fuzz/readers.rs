//! No bytes make a reader panic, and whatever it accepts can be used and written again.
#![no_main]

use std::time::Duration;

use nondom_core::{Checkpoint, Front, Model, Preference, Settings};
use nondom_formats::{Format, portable, read_json, read_model, write_json, write_model};

const CHECKPOINT: &[u8] = b"nondom-checkpoint\n\x01";

/// Those of the seeds' checkpoints and results.
const MODELS: [&str; 3] = [
    include_str!("../crates/core/tests/fronts/samples/plane.lp"),
    include_str!("../crates/core/tests/fronts/samples/grid.lp"),
    include_str!("../crates/core/tests/fronts/samples/space.lp"),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(rest) = bytes.strip_prefix(CHECKPOINT) {
        resume(&rest[..rest.len().saturating_sub(16)]);
    } else if let Ok(front) = read_json(bytes, "r") {
        use_result(front);
    } else {
        let files = [None, Some(Format::Aira)].map(|format| read_model(bytes, "m", format));
        files.into_iter().flatten().for_each(|file| write_again(&file.model));
    }
});

fn models() -> impl Iterator<Item = Model> {
    MODELS.iter().map(|text| read_model(text.as_bytes(), "m", None).unwrap().model)
}

fn settings() -> Settings {
    let mut settings = Settings::default();
    (settings.threads, settings.time_limit) = (Some(1), Some(Duration::from_millis(200)));
    settings
}

fn write_again(model: &Model) {
    for format in [Format::Lp, Format::Mps] {
        let mut text = Vec::new();
        if !model.objectives.is_empty() && write_model(model, format, &mut text).is_ok() {
            let again = read_model(&text, "m", Some(format)).unwrap().model;
            assert_eq!(again.objectives.len(), model.objectives.len());
            portable(model, format).0.validate().unwrap();
        }
    }
}

fn use_result(front: Front) {
    let mut text = Vec::new();
    write_json(&front, &mut text).unwrap();
    assert_eq!(read_json(&text, "r").unwrap().pieces.len(), front.pieces.len());
    drop((nondom_report::write_svg(&front, &mut text), nondom_report::write_html(&front, &mut text)));
    drop((nondom_report::terminal_plot(&front), front.pick(&[], &Preference::Knee)));
    models().for_each(|model| drop(nondom_core::verify(&model, &front, &nondom_core::Builtin, &settings(), 10)));
    let mut other = front.clone();
    other.shard.iter_mut().for_each(|part| *part = nondom_core::ShardPart::new("2/2".parse().unwrap(), None));
    drop(nondom_core::merge(vec![(String::new(), front), (String::new(), other)]));
}

/// With a checksum that fits, or the records would never be read.
fn resume(records: &[u8]) {
    let step = |hash: u128, &byte: &u8| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
    let checksum = records.iter().fold(0x6c62272e_07bb0142_62b82175_6295c58d, step).to_le_bytes();
    for model in models() {
        let mut settings = settings();
        settings.checkpoint = Some(Checkpoint::from_bytes(&[CHECKPOINT, records, &checksum].concat()).unwrap());
        drop(nondom_core::solve(&model, &nondom_core::Builtin, &settings));
    }
}
