//! Near-optimal spaces and distinct plans, through the command.

use crate::Folder;

/// Coal costs 20. A slack of 6 buys at most 4 of wind, or 1.5 of solar.
const POWER: &str = "Minimize\n cost: 2 coal + 3 wind + 6 solar\nSubject To\n demand: coal + wind + solar = 10\n\
                     site: wind <= 4\nEnd\n";

const DEPOTS: &str = "Maximize\n profit: 5 a + 4 b + 4 c + 0.5 n\nSubject To\n two: a + b + c <= 2\nBounds\n n <= 1\n\
                      General\n n\nBinaries\n a b c\nEnd\n";

fn stored(folder: &Folder, name: &str) -> serde_json::Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

#[test]
fn a_space_is_saved_drawn_and_picked_from() {
    let folder = Folder::with(POWER);
    let files = "-o s.json -o s.csv -o s.svg -o s.html";
    let run = folder.run(&format!("alternatives model.lp --slack 30% --over site --over sol* --track coal {files}"));
    let summary = run.expect(0, "").out;
    assert!(
        summary.starts_with("Complete near-optimal space: 4 vertices.\nThe best cost is 20, and the slack allows 26.")
    );
    let table = "piece,open,cost,site,sol*,coal\n0,0,20,0,0,10\n1,0,24,4,0,6\n2,0,26,4,0.5,5.5\n3,0,26,0,1.5,8.5\n";
    assert_eq!(folder.read("s.csv"), table);
    assert_eq!(stored(&folder, "s.json")["ranges"], serde_json::json!([[0.0, 4.0], [0.0, 1.5]]));
    assert_eq!(folder.read("s.svg").matches("<circle").count(), 4);
    assert_eq!(folder.run("report s.json -o again.json").expect(0, "").out.lines().next(), summary.lines().next());
    assert_eq!(folder.read("again.json"), folder.read("s.json"));

    folder.run("pick s.json --model model.lp --where site=3 -o plan.json").expect(0, "");
    assert_eq!(stored(&folder, "plan.json")["solution"], serde_json::json!({"coal": 7, "wind": 3}));
    folder.run("pick s.json --model model.lp --where site=4 --where sol*>=0.6").expect(3, "no plan within the slack");
    folder.run("pick s.json --where site=3").expect(2, "add --model");
    folder.run("pick s.json --model model.lp --best site").expect(2, "takes the best `cost`");
    assert!(folder.run("pick s.json --piece 2").expect(0, "").out.contains("5.5"));
    folder.write("points.csv", "1,2,3\n");
    for words in ["report s.json --rates cost,site", "score s.json points.csv", "verify model.lp s.json"] {
        folder.run(words).expect(2, "holds alternatives");
    }
}

#[test]
fn any_number_of_quantities_has_a_figure() {
    let folder = Folder::with(POWER);
    for (over, plots) in [("--over wind", 1), ("--over wind --over solar --over coal --over site", 6)] {
        folder.run(&format!("alternatives model.lp --slack 6 {over} -o s.svg -o s.html")).expect(0, "");
        assert_eq!(folder.read("s.svg").matches("translate(").count(), plots);
    }
}

#[test]
fn with_integers_a_point_inside_may_have_no_plan() {
    let folder = Folder::with(DEPOTS);
    let run = folder.run("alternatives model.lp --slack 1 --over a --over b -o s.json").expect(0, "");
    assert!(
        run.out.contains("a point inside the hull may have none") && stored(&folder, "s.json")["reachable"] == false
    );
    folder.run("pick s.json --model model.lp --where a=0.5").expect(3, "no plan");
    assert!(folder.run("pick s.json --model model.lp --where a=0").expect(0, "").out.contains("8.5"));
}

#[test]
fn distinct_plans_say_when_they_are_all() {
    let folder = Folder::with(DEPOTS);
    let all = folder.run("alternatives model.lp --slack 1 --distinct 10 -o p.json -o p.svg -o p.html").expect(0, "");
    assert!(all.out.starts_with("5 distinct plans. That is all"), "{}", all.out);
    assert_eq!(stored(&folder, "p.json")["all"], true);
    let few = folder.run("alternatives model.lp --slack 1 --distinct 10 --over a --over b -o p.json").expect(0, "");
    assert!(few.out.starts_with("3 distinct plans. That is all"), "{}", few.out);
    assert!(folder.run("pick p.json --piece 1 --model model.lp").expect(0, "").out.starts_with("Piece 1."));
    assert!(
        folder.run("alternatives model.lp --slack 1 --distinct 2").expect(0, "").out.contains("2 distinct plans, each")
    );
}

#[test]
fn refusals_name_their_cause() {
    let folder = Folder::with(&POWER.replace("= 10", "+ dump - spill = 10").replace("6 solar", "6 solar + 9 dump"));
    for (flags, code, words) in [
        ("--over wind", 2, "--slack"),
        ("--slack 5%", 2, "--over NAME"),
        ("--slack -1 --over wind", 2, "0 or more"),
        ("--slack 1 --over wnid", 2, "`wind`"),
        ("--slack 1 --over cost", 2, "cannot be a quantity"),
        ("--slack 1 --over wind --over wind", 2, "named `wind`"),
        ("--slack 1 --over wind --range wind=0:1", 2, "no range"),
        ("--slack 1 --over wind --over solar --over coal --over site --over dump --over spill --over s*", 2, "1 to 6"),
        ("--slack 1 --distinct 3", 2, "has none"),
        (
            "--slack 1 --objective dump --over spill",
            4,
            "the quantity `spill` is unbounded within the slack: it can rise",
        ),
        ("--slack 1 --sense max --over wind", 4, "the objective `cost` is unbounded"),
        ("--slack 1 --over wind --time-limit 0", 5, "the result is partial"),
    ] {
        folder.run(&format!("alternatives model.lp {flags}")).expect(code, words);
    }
}
