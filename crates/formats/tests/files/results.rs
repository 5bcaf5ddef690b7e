//! Result files. The samples are as each version of the format was written, and must never be edited.

use nondom_core::Builtin;
use nondom_core::{Front, ObjectiveRange, Sense, Settings, Solutions, Status, StopCause, solve};
use nondom_families::{MavrotasDiakoulaki, energy_system};
use nondom_formats::{read_json, write_csv, write_json};

use crate::read;

const MODEL: &str =
    "Min\n cost: 4 flow + 4 b\n co2: - 4 flow + 10 a + 4 b\nst\n a + b = 1\n flow - a <= 0\nBinaries\n a b\nEnd";

fn text(write: fn(&Front, &mut dyn std::io::Write) -> std::io::Result<()>, front: &Front) -> String {
    let mut text = Vec::new();
    write(front, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn csv_has_a_row_for_each_vertex() {
    let mut front = solve(&read(MODEL), &Builtin, &Settings::default()).unwrap();
    assert_eq!(text(write_csv, &front), "piece,open,cost,co2\n0,0,0,10\n0,1,4,6\n1,0,4,4\n");
    (front.objectives[0].name, front.objectives[1].name) = ("=1+1".into(), "a,\"b\"".into());
    assert!(text(write_csv, &front).starts_with("piece,open,'=1+1,\"a,\"\"b\"\"\"\n"));
}

#[test]
fn json_reads_back_exactly() {
    let mut model = MavrotasDiakoulaki::generate(40, 0.5, 1).to_model();
    model.variables[0].name = "\"quoted\" \\ \u{a0}−</script>".into();
    model.objectives[1].sense = Sense::Max;
    let mut settings = Settings::default();
    settings.ranges = vec![ObjectiveRange::new("z2", 0.1, f64::INFINITY)];
    let complete = solve(&model, &Builtin, &settings).unwrap();
    assert!(complete.pieces.len() > 20);
    let mut partial = complete.clone();
    (partial.status, partial.gap, partial.pieces[1].proven) = (Status::Partial, Some(0.25), false);
    partial.stop_cause = Some(StopCause::Failed("a \"cause\"".into()));
    let unbounded = solve(&read("Min\n f: x\n g: - x\nEnd"), &Builtin, &Settings::default()).unwrap();
    (settings.ranges, settings.solutions) = (Vec::new(), Some(Solutions::Some));
    let with_bases = solve(&energy_system(200, false, 1), &Builtin, &settings).unwrap();
    assert!(with_bases.bases.len() > 1);
    for front in [complete, partial, unbounded, with_bases] {
        assert_eq!(read_json(text(write_json, &front).as_bytes(), "r").unwrap(), front);
    }
}

#[test]
fn the_bounds_of_a_partial_result_read_back_and_are_checked() {
    let mut settings = Settings::default();
    (settings.points, settings.within) = (Some(1), vec!["co2:200%".parse().unwrap()]);
    let mut front = solve(&read(MODEL), &Builtin, &settings).unwrap();
    front.absolute_gap = Some(vec![4.5, 0.0]);
    front.excluded = vec![vec![nondom_core::HalfSpace::new(vec![-1.0, -0.25], -2.0, true)]];
    let json = text(write_json, &front);
    assert_eq!(read_json(json.as_bytes(), "r").unwrap(), front);
    for (right, wrong, cause) in [
        ("[4.5, 0.0]", "[4.5]", "`absolute_gap` needs"),
        ("[4.5, 0.0]", "[4.5, -1]", "`absolute_gap` needs"),
        ("[-1.0, -0.25]", "[-1.0]", "a region of `excluded`"),
        ("\"share\": 2.0", "\"share\": -2.0", "negative amount or share"),
    ] {
        assert!(json.contains(right), "{json}");
        let error = read_json(json.replace(right, wrong).as_bytes(), "r").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn version_1_opens_whole() {
    let front = read_json(include_bytes!("samples/version-1.json"), "r").unwrap();
    let fresh = solve(&read(MODEL), &Builtin, &Settings::default()).unwrap();
    assert_eq!(
        (&front.pieces, &front.solutions, &front.variables),
        (&fresh.pieces, &fresh.solutions, &fresh.variables)
    );
    assert_eq!(
        (front.status, &front.objectives, &front.fingerprint),
        (Status::Complete, &fresh.objectives, &fresh.fingerprint)
    );
    assert_eq!((front.tolerance, front.program_version.as_str(), front.stats.milp_solves), (1e-8, "0.1.0", 4));
}

#[test]
fn version_2_opens_whole() {
    let sample = include_str!("samples/version-2.json");
    let (front, mut settings) = (read_json(sample.as_bytes(), "r").unwrap(), Settings::default());
    settings.solutions = Some(Solutions::None);
    let fresh = solve(&read(MODEL), &Builtin, &settings).unwrap();
    assert!(front.lacks_solutions() && sample.contains("\"version\": 2"));
    assert_eq!((&front.pieces, &front.solutions), (&fresh.pieces, &fresh.solutions));
    assert_eq!(read_json(text(write_json, &front).as_bytes(), "r").unwrap(), front);
}

#[test]
fn json_has_the_current_version_and_a_line_for_each_piece_and_solution() {
    let old = include_str!("samples/version-1.json");
    let new = text(write_json, &read_json(old.as_bytes(), "r").unwrap());
    assert!(new.starts_with("{\n  \"format\": \"nondom-front\",\n  \"version\": 2,\n"), "{new}");
    let lists = |text: &str| text[text.find("\"objectives").unwrap()..text.find("\"variables").unwrap()].to_owned();
    assert_eq!(lists(&new), lists(old));
}

#[test]
fn numbers_of_every_size_read_back_exactly() {
    let mut front = read_json(include_bytes!("samples/version-1.json"), "r").unwrap();
    for value in [0.1, -3.0, 5e-324, 9007199254740994.0, 1e16, -(2f64.powi(63)), 2f64.powi(63), f64::MAX] {
        front.pieces[0].vertices[0].z[0] = value;
        front.solutions[0] = nondom_core::Solution::new([(1, value)]);
        assert_eq!(read_json(text(write_json, &front).as_bytes(), "r").unwrap(), front);
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let front = read_json(include_bytes!("samples/version-1.json"), "r").unwrap();
    assert!(write_json(&front, &mut &mut [0; 100][..]).is_err());
}

#[test]
fn other_files_are_refused() {
    let sample = include_str!("samples/version-1.json");
    let cause = |text: &str| read_json(text.as_bytes(), "r").unwrap_err().cause;
    assert!(cause(&sample.replace("\"version\": 1", "\"version\": 99")).contains("version 99"));
    assert!(cause(&sample.replace("\"solution\": 2", "\"solution\": 3")).contains("piece 1"));
    assert!(cause(&sample.replace("complete", "done")).contains("`done` is not a status"));
    assert!(cause(&sample[..200]).contains("EOF") && cause("{}").contains("not a nondom result"));
}

#[test]
fn an_optimum_and_a_nadir_of_version_1_open_whole() {
    let best = read_json(include_bytes!("samples/version-1-optimum.json"), "best.json").unwrap();
    let nondom_core::Content::Optimum(optimum) = &best.content else { panic!("{:?}", best.content) };
    assert_eq!(
        (&optimum.weights[..], optimum.lower, optimum.upper, optimum.attained),
        (&[2.0, 1.0][..], 14.0, 14.0, false)
    );
    assert_eq!(best.pieces[0].vertices[0].z, [4.0, 6.0]);
    let extent = read_json(include_bytes!("samples/version-1-nadir.json"), "nadir.json").unwrap();
    let points: Vec<&[f64]> = extent.pieces.iter().map(|piece| &piece.vertices[0].z[..]).collect();
    assert_eq!((&extent.content, extent.solutions.len()), (&nondom_core::Content::IdealAndNadir, 4));
    assert_eq!(points, [[0.0, 4.0], [4.0, 10.0]]);
}

#[test]
fn a_hull_regions_and_shards_of_version_1_open_whole() {
    let open = |bytes: &[u8]| read_json(bytes, "r").unwrap();
    let nondom_core::Content::ExtremePoints(hull) = open(include_bytes!("samples/version-1-extreme.json")).content
    else {
        panic!()
    };
    assert_eq!(
        (&hull.facets[1].a[..], hull.facets[1].b, &hull.supports[1].facets[..]),
        (&[0.6, 0.4][..], 4.0, &[1, 2][..])
    );
    let holed = open(include_bytes!("samples/version-1-minus.json"));
    assert_eq!(holed.locate(&[0.5, 0.75, 0.75]), Some(nondom_core::Place::Dominated));
    assert_eq!(holed.locate(&[0.25, 0.75, 1.0]), Some(nondom_core::Place::On(0)));
    let shards =
        [&include_bytes!("samples/version-1-shard-1.json")[..], include_bytes!("samples/version-1-shard-2.json")]
            .map(open);
    assert_eq!(open(text(write_json, &shards[0]).as_bytes()), shards[0]);
    let merged = nondom_core::merge(shards.map(|shard| (String::new(), shard)).into()).unwrap();
    assert_eq!((merged.pieces, merged.integers), (open(include_bytes!("samples/version-1.json")).pieces, vec![1, 2]));
}

#[test]
fn names_that_differ_only_in_blanks_stay_apart_in_a_sol_file() {
    let mut front = read_json(include_bytes!("samples/version-1.json"), "r").unwrap();
    front.variables = ["a b", "a_b", "a\tb"].map(String::from).into();
    let choice = front.pick(&[], &nondom_core::Preference::Knee).unwrap().unwrap();
    let mut sol = Vec::new();
    nondom_formats::write_sol(&front, &choice, &mut sol).unwrap();
    let sol = String::from_utf8(sol).unwrap();
    let names: Vec<&str> = sol.lines().skip(2).filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, ["a_b_2", "a_b", "a_b_3"]);
}
