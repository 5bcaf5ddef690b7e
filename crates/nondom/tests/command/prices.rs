//! Tracked values, prices, duals, rates, figures and scores, through the command.

use crate::{Folder, MODEL};

/// Wind is the cheaper way to replace coal, until there is no more of it.
const POWER: &str = "Minimize\n cost: 2 coal + 3 wind + 6 solar\nSubject To\n demand: coal + wind + solar = 10\n\
                     co2: 2 coal <= 16\nBounds\n wind <= 4\nEnd\n";

fn solved(flags: &str) -> Folder {
    let folder = Folder::with(POWER);
    folder.run(&format!("solve model.lp --objective co2 -o front.json {flags}")).expect(0, "");
    folder
}

fn json(folder: &Folder, words: &str) -> serde_json::Value {
    serde_json::from_str(&folder.run(words).expect(0, "").out).unwrap()
}

#[test]
fn tracked_values_reach_every_file_though_no_solution_is_kept() {
    let folder = solved("--track *l* --track wind --solutions none -o front.csv");
    let expected =
        "piece,open,cost,co2,coal,solar,wind\n0,0,20,20,10,0,0\n0,0,24,12,6,0,4\n1,0,24,12,6,0,4\n1,0,48,0,0,6,4\n";
    assert_eq!(folder.read("front.csv"), expected);
    folder.run("report front.json -o again.csv").expect(0, "");
    assert_eq!(folder.read("again.csv"), expected);
    assert!(folder.front("front.json").lacks_solutions());
    folder.run("solve model.lp --objective co2 --track oal").expect(2, "`*oal*` would fit `coal`");
    folder.write("cut.json", &folder.read("front.json").replacen("[10, 0, 0]", "[10, 0]", 1));
    folder.run("report cut.json").expect(2, "a value for each name in `tracked`");
}

#[test]
fn a_cap_that_is_left_in_the_model_is_named_only_if_it_cuts() {
    let with_cap = |cap: &str, integers: &str| {
        let text = format!(
            "Minimize multi-objectives\n cost: \n  2 coal + 3 wind\n co2: \n  2 coal + 1\nSubject To\n \
             demand: coal + wind = 10\n limit: {cap}\n{integers}End\n"
        );
        Folder::with(&text).run("solve model.lp --backend builtin").expect(0, "").log
    };
    let note = "the row `limit` repeats the objective `co2`, and cuts the front off at";
    assert!(with_cap("- 4 coal >= -30", "").contains(&format!("{note} 16;")));
    assert!(with_cap("coal <= 7.5", "Generals\n coal\n").contains(note));
    for (cap, integers) in
        [("coal <= 11", ""), ("coal <= 10.5", "Generals\n coal\n"), ("coal >= 0", ""), ("coal + 0.1 wind <= 5", "")]
    {
        assert_eq!(with_cap(cap, integers), "", "{cap}");
    }
}

#[test]
fn a_price_or_a_piece_picks_a_point() {
    let folder = solved("");
    for (flags, co2) in [("--price co2=0.4", 20), ("--price co2=1", 12), ("--price co2=3", 0), ("--piece 1", 6)] {
        assert_eq!(json(&folder, &format!("pick front.json --json {flags}"))["objectives"]["co2"], co2, "{flags}");
    }
    folder.run("pick front.json --price cost=1").expect(2, "`cost` takes none");
    folder.run("pick front.json --piece 2").expect(2, "no piece 2");
    folder.run("pick front.json --weights 1,100").expect(0, "every weight favours its objective's bad side");
    assert_eq!(folder.run("pick front.json --weights -1,100").expect(0, "").log, "");
}

#[test]
fn duals_name_their_objective_and_their_side() {
    let folder = solved("--solutions none");
    let words = "pick front.json --model model.lp --objective co2 --duals";
    let inside = json(&folder, &format!("{words} --json --piece 0 -o plan.json"));
    assert_eq!(inside["duals"], serde_json::json!({"co2": -0.5, "demand": 3}));
    assert!(inside["duals_of"] == "cost" && inside["duals_side"].is_null());
    folder.run("solve model.lp --objective co2 --start plan.json").expect(0, "");
    let vertex = folder.run(&format!("{words} --price co2=1")).expect(0, "").out;
    assert!(vertex.contains("the caps are tighter") && vertex.contains("the cap on co2    -2"), "{vertex}");
    let turned = json(&folder, &format!("{words} --json --where cost<=22 --best co2"));
    assert_eq!(turned["duals"], serde_json::json!({"cost": -2, "demand": 6}));
    folder.run("pick front.json --duals").expect(2, "--model");
}

#[test]
fn rates_mark_a_jump_in_the_table_the_file_and_the_figure() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp -o front.json").expect(0, "");
    folder.run("report front.json --rates cost,co2 -o rates.csv -o rates.svg --unit co2=kt:1000").expect(0, "");
    assert_eq!(
        folder.read("rates.csv"),
        "jump,cost_from,co2_from,cost_to,co2_to,rate,proven\n0,0,10,4,6,1,1\n1,4,6,4,4,0,1\n"
    );
    assert!(["a jump", "co2 (kt)", "cost per kt of co2"].iter().all(|text| folder.read("rates.svg").contains(text)));
    assert!(folder.run("report front.json --rates co2,cost").expect(0, "").out.contains("inf  jump"));
    folder.run("report front.json --rates cost,cost").expect(2, "named twice");
    folder.run("report front.json --rates cost,land").expect(2, "no objective `land`");
    folder.run("report front.json --rates cost,co2 -o rates.json").expect(2, ".csv or .svg");
}

#[test]
fn a_figure_has_its_axes_its_units_and_a_curve_for_each_level() {
    let folder = Folder::with(POWER);
    folder.run("solve model.lp --objective co2 --objective wind -o front.json").expect(0, "");
    folder.run("report front.json -o levels.svg --levels wind=1,3 --axes co2,cost --unit cost=<k€>:1e3").expect(0, "");
    assert!(["wind ≤ 1", "wind ≤ 3", "cost (&lt;k€&gt;)"].iter().all(|text| folder.read("levels.svg").contains(text)));
    folder.run("report front.json -o levels.svg --levels cost=30 --axes co2,cost").expect(2, "`cost` is on one");
    folder.run("report front.json --axes co2,cost").expect(2, "add -o FILE.svg");
    folder.run("report front.json -o levels.svg --unit cost=k€:0").expect(2, "a size above 0");
}

#[test]
fn points_score_alike_however_their_table_was_saved() {
    let folder = solved("");
    let score = |text: &str| {
        folder.write("points.csv", text);
        json(&folder, "score front.json points.csv --json --reference 50,22")
    };
    let plain = score("24,12\n20.5,20\n30,1\n");
    assert_eq!(plain["beyond"], serde_json::json!([[30.0, 1.0]]));
    // The front's is 4 * 6 + 24 * 16 + 2 * 22, and the points' 3.5 * 2 + 6 * 10 + 20 * 21.
    assert!((plain["hypervolume_ratio"].as_f64().unwrap() - 487.0 / 452.0).abs() < 1e-12);
    for text in [
        "\u{feff}co2,note,cost\r\n12,\"a, b\",24\r\n20,,20.5\r\n1,c,30\r\n,,\r\n",
        "cost;co2\n24;12\n20,5;20\n30;1\n",
        "# cost co2\n2.4e+01 1.2e+01\n2.05e1   20\n\n30 1",
        ",0,1\n0,24,12\n1,20.5,20\n2,30,1\n",
        "f1\tf2\n24\t12\n20.5\t20\n30\t1\n",
    ] {
        assert_eq!(score(text), plain, "{text}");
    }
    assert!(
        folder
            .run("score front.json points.csv")
            .expect(0, "")
            .out
            .contains("check that they are feasible:\n  (30, 1)")
    );
    for (text, cause) in [
        ("1,2\n3\n", "points.csv:1: expected"),
        ("1,2\n3,4,5\n", "points.csv:2: expected 2 values, found 3"),
        ("1,2\n3,nan\n", "points.csv:2: expected a number"),
        ("co2,price\n1,2\n", "a header with `cost` and `co2`"),
        ("cost,co2\n", "no point"),
    ] {
        folder.write("points.csv", text);
        folder.run("score front.json points.csv").expect(2, cause);
    }
}
