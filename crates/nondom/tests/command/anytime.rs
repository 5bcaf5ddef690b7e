//! `--gap`, `--points` and `--order`.

use nondom::{Status, StopCause};

use crate::{Folder, MODEL};

fn with_generated_model() -> Folder {
    let folder = Folder::with(MODEL);
    folder.run("generate md --size 60 --seed 1 -o md.lp").expect(0, "");
    folder
}

#[test]
fn a_gap_is_a_success_with_a_partial_result_and_a_band() {
    let folder = with_generated_model();
    let run = folder.run("solve md.lp --gap 5% -o front.json -o front.svg -o front.html").expect(0, "");
    let front = folder.front("front.json");
    assert_eq!((front.status, &front.stop_cause), (Status::Partial, &Some(StopCause::Gap)));
    assert!(front.gap <= Some(0.05) && !front.lower_bound.is_empty() && run.out.contains("No missing point is better"));
    assert!(folder.read("front.json").contains("\"stopped_by\": \"gap\""));
    assert!(folder.read("front.svg").contains("lower-bound") && folder.read("front.html").contains("\"band\":[[["));
    folder.run("verify md.lp front.json").expect(0, "");

    for shard in 1..=2 {
        folder.run(&format!("solve md.lp --gap 0.05 --shard {shard}/2 -o {shard}.json")).expect(0, "");
    }
    folder.run("merge 1.json 2.json -o front.json").expect(0, "");
    folder.run("solve md.lp --gap 0.05 --shard 1/2 --time-limit 0 -o 1.json").expect(5, "");
    folder.run("merge 1.json 2.json -o front.json").expect(5, "");
}

#[test]
fn points_are_a_success_with_their_gap() {
    let folder = with_generated_model();
    assert_eq!(folder.csv("md.lp --points 7 -o front.json").lines().count(), 8);
    assert!(folder.front("front.json").gap.is_some_and(|gap| gap < 0.12));
    folder.run("verify md.lp front.json").expect(0, "");
}

#[test]
fn an_order_gives_one_point() {
    let folder = Folder::with(MODEL);
    for (order, expected) in
        [("cost,co2", [0.0, 10.0]), ("co2", [4.0, 4.0]), ("cost:1", [1.0, 9.0]), ("co2:100%", [2.0, 8.0])]
    {
        folder.run(&format!("optimize model.lp --order {order} -o point.json")).expect(0, "");
        assert_eq!(folder.front("point.json").pieces[0].vertices[0].z, expected, "{order}");
        folder.run("verify model.lp point.json").expect(0, "");
    }
    let ranked = "Minimize multi-objectives\n cost: Priority=1 Weight=1 AbsTol=0 RelTol=0\n 4 flow + 4 b\n \
                  co2: Priority=2 Weight=2 AbsTol=6 RelTol=0\n - 4 flow + 10 a + 4 b\n";
    folder.write("ranked.lp", &(ranked.to_owned() + &MODEL[MODEL.find("Subject").unwrap()..]));
    folder.run("convert ranked.lp ranked.mps").expect(0, "");
    for model in ["ranked.lp", "ranked.mps"] {
        let run = folder.run(&format!("optimize {model} --order priorities -o point.json")).expect(0, "");
        assert!(run.out.contains("in the order co2, then cost"), "{}", run.out);
        assert_eq!(folder.front("point.json").pieces[0].vertices[0].z, [3.0, 7.0]);
    }
}

#[test]
fn what_cannot_be_asked_is_refused_with_the_cause() {
    let folder = Folder::with(MODEL);
    for (words, cause) in [
        ("solve model.lp --gap much", "0.01 or 1%"),
        ("solve model.lp --gap 200%", "from 0 to 1"),
        ("solve model.lp --gap 0.1 --algorithm padme", "takes no gap"),
        ("solve model.lp --points 0", "the number of points is 0"),
        ("solve model.lp --points 9999999", "from 1 to"),
        ("solve model.lp --points 3 --shard 1/2", "shards"),
        ("optimize model.lp --order price", "cost, co2"),
        ("optimize model.lp --order cost --weights 1,1", "cannot be used with"),
        ("optimize model.lp --order cost --range cost=1:", "bad side"),
    ] {
        folder.run(words).expect(2, cause);
    }
}

#[test]
fn the_summary_gives_the_gap_in_the_objectives_own_units() {
    let folder = Folder::with(MODEL);
    let run = folder.run("solve model.lp --points 2 -o front.json").expect(0, "");
    assert!(folder.front("front.json").absolute_gap.is_some() && run.out.contains(" in cost and "), "{}", run.out);
}

#[test]
fn within_gives_the_part_near_a_best_value() {
    let folder = Folder::with(MODEL);
    assert_eq!(folder.csv("model.lp --within cost:1"), "piece,open,cost,co2\n0,0,0,10\n0,0,1,9\n");
    let run = folder.run("solve model.lp --within co2:25% --within cost:4 -o front.json").expect(0, "");
    assert!(run.out.contains("Only where co2 is within 25% of its best, 4."), "{}", run.out);
    assert_eq!(folder.front("front.json").pieces.len(), 1);
    folder.run("verify model.lp front.json --checks all").expect(0, "");
    for (words, message) in
        [("cost", "NAME:AMOUNT"), ("cost:x%", "no number"), ("cost:-1", "0 or more"), ("price:1", "cost, co2")]
    {
        folder.run(&format!("solve model.lp --within {words}")).expect(2, message);
    }
}
