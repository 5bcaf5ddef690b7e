//! `extreme`, and fronts with open sides.

use serde_json::{Value, json};

use crate::{Folder, MODEL, repository};

#[test]
fn extreme_points_come_with_their_hull_and_in_pamilos_files() {
    let folder = Folder::with(MODEL);
    let run = folder.run("extreme model.lp -o hull.json -o hull.csv --pamilo out").expect(0, "");
    assert!(run.out.contains("2 extreme points, on a hull with 3 facets"), "{}", run.out);
    assert_eq!(folder.read("hull.csv"), "piece,open,cost,co2\n0,0,0,10\n1,0,4,4\n");
    let hull: Value = serde_json::from_str(&folder.read("hull.json")).unwrap();
    assert!(hull["facets"].as_array().unwrap().contains(&json!({"a": [0.6, 0.4], "b": 4.0})), "{hull}");
    let solutions =
        json!([{"values": [0.0, 10.0], "variables": {"a": 1.0}}, {"values": [4.0, 4.0], "variables": {"b": 1.0}}]);
    assert_eq!(
        serde_json::from_str::<Value>(&folder.read("out_sol.json")).unwrap(),
        json!({"solutions": solutions, "solutionCount": 2})
    );
    assert!(folder.read("out_log").contains("2 extreme points"));
    folder.run("extreme model.lp --algorithm sweep").expect(2, "choose from auto, dual-benson");
    folder.run("extreme model.lp --epsilon -1").expect(2, "from 0 to 1");
}

#[test]
fn the_portfolio_has_the_same_hull_on_each_backend_that_takes_it() {
    let folder = Folder::with(&std::fs::read_to_string(repository("instances/portfolio.lp")).unwrap());
    folder.run("solve model.lp -o exact.json").expect(0, "");
    let takers =
        [("cplex", "out_cplex", cfg!(feature = "cplex")), ("gurobipy", "out_gurobi", cfg!(feature = "gurobipy"))];
    for (backend, log, _) in takers.into_iter().filter(|taker| taker.2) {
        folder.run(&format!("extreme model.lp --backend {backend} --pamilo out -o hull.json")).expect(0, "");
        let front = folder.front("hull.json");
        assert!(front.pieces.len() > 10 && front.gap.unwrap() <= 1e-3 && !folder.read(log).is_empty());
        assert!(front.solutions.iter().all(|solution| solution.nonzeros().count() <= 6));
        assert!(front.lead_over(&folder.front("exact.json")).unwrap() < 1e-5);
        assert_eq!(front.pieces.last().unwrap().vertices[0].z, [576.0, 11.0]);
    }
    folder.run("extreme model.lp").expect(0, "");
}

#[test]
fn csv_marks_every_dominated_side() {
    // A triangle, less the part that the point (3, 3, 3) dominates.
    let folder =
        Folder::with("Min\n f: x + 3 b\n g: y + 3 b\n h: z + 3 b\nst\n x + y + z + 12 b = 12\nBinaries\n b\nEnd");
    let text = folder.csv("model.lp");
    assert!(text.starts_with("piece,open,f,g,h,open_sides\n"), "{text}");
    let rows: Vec<Vec<&str>> = text.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let z = |row: &[&str]| [2, 3, 4].map(|column| row[column].parse::<f64>().unwrap());
    let mut on_the_front = Vec::new();
    let mut dominated = 0;
    for piece in rows.chunk_by(|a, b| a[0] == b[0]).filter(|piece| piece.len() > 2) {
        for (from, to) in piece.iter().zip(piece.iter().cycle().skip(1)) {
            let is_marked = from[5].split_whitespace().any(|side| to[5].split_whitespace().any(|own| own == side));
            for share in [0.01, 0.3, 0.5, 0.99] {
                let point = [0, 1, 2].map(|k| z(from)[k] + share * (z(to)[k] - z(from)[k]));
                let is_dominated = point.iter().all(|&value| value >= 3.0 - 1e-9);
                assert!(is_marked || !is_dominated, "{point:?} in\n{text}");
                dominated += usize::from(is_dominated);
                on_the_front.extend((!is_marked).then_some(point));
            }
        }
    }
    // The triangle's own sides are all nondominated.
    assert!(dominated >= 3 && (0..3).all(|k| on_the_front.iter().any(|point| point[k] == 0.0)), "{text}");
}
