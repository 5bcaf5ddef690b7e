//! What is written reads back as the same model, and no damage to it causes a panic.

use fastrand::Rng;
use nondom_core::{Model, Settings, solve};
use nondom_families::MavrotasDiakoulaki;
use nondom_formats::{Format, read_model, write_model};
use nondom_testkit::random::{Recipe, change_units};
use nondom_testkit::seeds;

use crate::{outline, read, written};

#[test]
fn mps_keeps_the_model_and_its_order() {
    for seed in seeds(500) {
        let model = Recipe { unbounded: 0.4, ..Recipe::MIXED }.model(&mut Rng::with_seed(seed));
        assert_eq!(read(&written(&model, Format::Mps)).normalized(), model.normalized(), "seed {seed}");
    }
}

#[test]
fn lp_keeps_the_model_and_every_digit() {
    for seed in seeds(500) {
        let random = &mut Rng::with_seed(seed);
        let mut model = Recipe { continuous: 30, unbounded: 0.4, ..Recipe::MIXED }.model(random);
        change_units(&mut model, random, 7);
        model.objectives.truncate(if seed % 2 == 0 { 1 } else { 2 });
        model.objectives.iter_mut().for_each(|objective| objective.constant *= f64::from(seed % 2 == 0));
        model.constraints.retain(|row| row.lower == row.upper || (row.upper - row.lower).is_infinite());
        assert_eq!(outline(&read(&written(&model, Format::Lp))), outline(&model), "seed {seed}");
    }
}

#[test]
fn lp_splits_a_range_row() {
    let model = read("Min\n x\nst\n r: 1 <= x <= 2\n r_lo: x >= 0\nEnd");
    assert_eq!(
        outline(&read(&written(&model, Format::Lp)))[1..4],
        ["r_lo: 1 x in 1..inf", "r_hi: 1 x in -inf..2", "r_lo_2: 1 x in 0..inf"]
    );
}

#[test]
fn lp_puts_the_constants_of_several_objectives_on_a_fixed_variable() {
    let model = read(&written(&read("Min\n f: constant + 7\n g: - 3\nEnd"), Format::Lp));
    assert_eq!(
        outline(&model),
        [
            "min f: 1 constant, 7 constant_2 and 0",
            "min g: -3 constant_2 and 0",
            "constant in 0..inf",
            "constant_2 in 1..1"
        ]
    );
}

#[test]
fn awkward_names_are_changed_with_a_note() {
    let names =
        ["a b", "a_b", "1st", "end", "RHS", "x-y", "", "$", "*", "e[1", "inf", "f:", "\\", "'MARKER'", "(", "Weight"];
    let mut model = MavrotasDiakoulaki::generate(names.len(), 0.9, 1).to_model();
    for (index, name) in names.into_iter().enumerate() {
        model.variables[index].name = name.into();
        model.constraints[index].name = names[index / 2 * 2].into();
    }
    let numbers = |model: &Model| {
        let mut numbers: Vec<u64> =
            model.constraints.iter().flat_map(|row| &row.terms).map(|term| term.1.to_bits()).collect();
        numbers.sort_unstable();
        (model.variables.len(), model.constraints.len(), numbers)
    };
    for format in [Format::Lp, Format::Mps] {
        assert!(write_model(&model, format, &mut Vec::new()).unwrap()[0].contains("`a b` to `a_b_2`"));
        assert_eq!(numbers(&read(&written(&model, format))), numbers(&model));
    }
}

/// Whatever still reads as a model must also solve, or fail, without a panic.
#[test]
fn damaged_files_never_cause_a_panic() {
    let splices = [
        "", " ", "\n", "-", "0", "1e19", "1e-300", "1e308", "inf", "é", "[", ":", "<=", "\\", "End", "RHS", "\0", "$",
        "free", "9999999",
    ];
    let mut counts = [0; 2];
    for seed in seeds(6000) {
        let random = &mut Rng::with_seed(seed);
        let format = Format::ALL[random.usize(..3)];
        let model = if format == Format::Md {
            MavrotasDiakoulaki::generate(6, 0.5, seed).to_model()
        } else {
            Recipe::MIXED.model(random)
        };
        let mut bytes = written(&model, format).into_bytes();
        for _ in 0..random.usize(1..=2) {
            let digits: Vec<usize> =
                (0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit() || random.u8(..8) == 0).collect();
            let at = digits[random.usize(..digits.len())];
            bytes.splice(at..bytes.len().min(at + random.usize(..3)), splices[random.usize(..splices.len())].bytes());
        }
        let result = read_model(&bytes, "m", None);
        counts[usize::from(result.is_ok())] += 1;
        match result {
            Err(error) => assert!(error.line.is_some(), "seed {seed}: {error}"),
            Ok(file) => {
                let mut settings = Settings::default();
                (settings.threads, settings.time_limit) = (Some(1), Some(std::time::Duration::from_millis(200)));
                drop(solve(&file.model, &nondom_core::Builtin, &settings));
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "refused and read: {counts:?}");
}
