//! `extreme`, and fronts that CSV cannot hold.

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
fn the_portfolio_goes_to_a_backend_that_takes_it() {
    let folder = Folder::with(&std::fs::read_to_string(repository("instances/portfolio.lp")).unwrap());
    folder.run("solve model.lp").expect(2, "only `extreme`");
    folder.run("extreme model.lp --backend builtin").expect(2, "cplex, gurobi and gurobipy can");
    let takers =
        [("cplex", "out_cplex", cfg!(feature = "cplex")), ("gurobipy", "out_gurobi", cfg!(feature = "gurobipy"))];
    for (backend, log, _) in takers.into_iter().filter(|taker| taker.2) {
        folder.run(&format!("extreme model.lp --backend {backend} --pamilo out -o hull.json")).expect(0, "");
        let front = folder.front("hull.json");
        assert!(front.pieces.len() > 10 && front.gap.unwrap() <= 1e-3 && !folder.read(log).is_empty());
        assert!(front.solutions.iter().all(|solution| solution.nonzeros().count() <= 6));
        assert_eq!(front.pieces.last().unwrap().vertices[0].z, [576.0, 11.0]);
    }
    folder.run("extreme model.lp").expect(if takers.iter().any(|taker| taker.2) { 0 } else { 2 }, "");
}

#[test]
fn csv_says_that_it_cannot_hold_open_sides() {
    let folder =
        Folder::with("Min\n f: x + 3 b\n g: y + 3 b\n h: z + 3 b\nst\n x + y + z + 12 b = 12\nBinaries\n b\nEnd");
    folder.run("solve model.lp -o front.csv -o front.json").expect(0, "CSV cannot hold `minus`");
    assert!(folder.front("front.json").pieces.iter().any(|piece| !piece.minus.is_empty()));
}
