//! An old result is read with all that it holds, and still serves `verify`, `merge` and `recompute`.

use nondom::formats::write_json;
use nondom::{Content, Level, Preference, Settings, Status, StopCause, Values, at_most, merge};
use serde_json::{Value, json};

use crate::samples::{RELEASES, SECOND, WEIGHTS, assert_same, model_of, names, path, result, solver};

/// The release and the name of each.
fn every_result() -> impl Iterator<Item = (&'static str, String)> {
    let of_release = |release| names(&format!("{release}/results")).into_iter().map(move |name| (release, name));
    RELEASES.into_iter().flat_map(of_release)
}

/// A result as plain JSON, which owes nothing to the reader under test.
fn plain(release: &str, name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(path(&format!("{release}/results/{name}.json"))).unwrap()).unwrap()
}

/// `new` has all that `old` has. It may have more fields, and may write 1 as 1.0.
fn assert_holds(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(_), Value::Object(fields)) => {
            for (key, field) in fields {
                assert_holds(&new[key], field, &format!("{place}.{key}"));
            }
        }
        (Value::Array(new), Value::Array(old)) => {
            assert_eq!(new.len(), old.len(), "{place}");
            for (index, (new, old)) in new.iter().zip(old).enumerate() {
                assert_holds(new, old, &format!("{place}[{index}]"));
            }
        }
        (Value::Number(new), Value::Number(old)) => assert_eq!(new.as_f64(), old.as_f64(), "{place}"),
        _ => assert_eq!(new, old, "{place}"),
    }
}

#[test]
fn the_status_and_every_vertex_are_read_bit_for_bit() {
    for (release, name) in every_result() {
        let (front, file, place) = (result(release, &name), plain(release, &name), format!("{release}, {name}"));
        assert_eq!(front.status.name(), file["status"], "{place}");
        assert_eq!(front.fingerprint, model_of(&name).fingerprint(), "{place}");
        let pieces = file["pieces"].as_array().unwrap();
        assert_eq!(front.pieces.len(), pieces.len(), "{place}");
        for (piece, stored) in front.pieces.iter().zip(pieces) {
            let vertices = piece.vertices.iter();
            let vertices = vertices.map(|at| json!({"z": at.z, "open": at.open, "solution": at.solution}));
            assert_holds(&vertices.collect(), &stored["vertices"], &place);
        }
    }
}

#[test]
fn a_result_is_written_again_with_the_same_fields_and_numbers() {
    for (release, name) in every_result() {
        let mut written = Vec::new();
        write_json(&result(release, &name), &mut written).unwrap();
        let mut old = plain(release, &name);
        old["version"] = json!(2);
        assert_eq!(serde_json::from_slice::<Value>(&written).unwrap(), old, "{release}, {name}");
    }
}

#[test]
fn each_kind_of_result_keeps_its_meaning() {
    for release in RELEASES {
        let result = |name| result(release, name);
        assert_eq!(result("grid").content, Content::Front);
        assert_eq!(result("grid-nadir").content, Content::IdealAndNadir);
        assert_eq!(result("plane-range").objectives[0].range, (f64::NEG_INFINITY, -141.0));
        assert_eq!(result("plane-partial").stop_cause, Some(StopCause::TimeLimit));
        assert_eq!(result("plane-inexact").stop_cause, Some(StopCause::Inexact));
        assert_eq!(result("unbounded").unbounded_objective, Some(1));
        assert!(result("space").pieces.iter().any(|piece| !piece.minus.is_empty()));

        let best = result("grid-optimum");
        let Content::Optimum(optimum) = best.content else { panic!("{:?}", best.content) };
        let sum: f64 = best.pieces[0].vertices[0].z.iter().zip(WEIGHTS).map(|(z, weight)| z * weight).sum();
        assert_eq!((optimum.weights, optimum.lower, optimum.upper), (WEIGHTS.to_vec(), sum, sum));

        let extreme = result("grid-extreme");
        let Content::ExtremePoints(hull) = extreme.content else { panic!("{:?}", extreme.content) };
        assert_eq!(hull.supports.len(), extreme.pieces.len());
        assert_eq!(hull.facets.len(), plain(release, "grid-extreme")["facets"].as_array().unwrap().len());
    }
}

#[test]
fn what_the_second_release_added_keeps_its_meaning() {
    let result = |name| result(SECOND, name);
    assert_eq!(result("plane-gap").stop_cause, Some(StopCause::Gap));
    assert_eq!(result("plane-points").stop_cause, Some(StopCause::Points));
    assert!(result("general").has_general_constraints);
    assert_eq!(result("rounded").missed_rows[0].row, "whole");
    assert_eq!(result("rounded-loose").feasibility_tolerance, 1e-4);

    let partial = result("plane-partial");
    assert!(partial.gap.unwrap() > 0.0 && !partial.lower_bound.is_empty());
    assert_eq!(json!(partial.lower_bound), plain(SECOND, "plane-partial")["lower_bound"]);

    let Content::Lexicographic(levels) = result("grid-order").content else { panic!("it has no order") };
    assert_eq!(levels[..2], [Level::new(vec![1.0, 0.0, 0.0], 0.0, 0.05), Level::new(vec![0.0, 1.0, 0.0], 3.0, 0.0)]);

    let kept = |name| result(name).solutions.iter().filter(|solution| solution.is_whole()).count();
    assert_eq!((kept("curve-some"), kept("plane-none")), (94, 0));
}

#[test]
fn a_solution_that_was_not_kept_is_computed_again() {
    let best_within_budget = |name| {
        let front = result(SECOND, name);
        let choice = front.pick(&[at_most("z1", -141.0)], &Preference::Best("z2".into())).unwrap().unwrap();
        assert_eq!(choice.solution.is_whole(), name == "plane");
        let whole = solver(Settings::default()).recompute(&model_of(name), &front, &choice).unwrap();
        Values::of_choice(&front, &whole).unwrap().objective("z2").unwrap()
    };
    assert!((best_within_budget("plane-none") - best_within_budget("plane")).abs() < 1e-6);
}

#[test]
fn every_result_is_verified_against_its_model() {
    for (release, name) in every_result() {
        let front = result(release, &name);
        let verification = solver(Settings::default()).verify(&model_of(&name), &front, 10_000).unwrap().verification;
        assert_eq!(verification.faults().next(), None, "{release}, {name}");
        assert!(verification.is_exhaustive || front.status == Status::Partial, "{release}, {name}");
    }
}

#[test]
fn shards_merge_into_the_whole_front() {
    for release in RELEASES {
        for name in ["plane", "grid"] {
            let shards = [2, 1].map(|index| format!("{name}-shard-{index}"));
            let merged = merge(shards.iter().map(|shard| (shard.clone(), result(release, shard))).collect()).unwrap();
            assert_same(&merged, &result(release, name), &format!("{release}, {name}"));
        }
    }
}
