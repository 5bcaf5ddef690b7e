//! Presolve, and results that keep few of their solutions.

use crate::Folder;

fn energy(flags: &str) -> Folder {
    let folder = Folder::with("");
    folder.run(&format!("generate energy {flags} -o model.lp")).expect(0, "");
    folder
}

#[test]
fn presolve_is_reported_and_can_be_turned_off() {
    let folder = Folder::with("Min\n f: x + y\n g: - x - 2 y\nst\n cap: 2 x <= 4\n sum: x + y <= 3\nEnd");
    let info = folder.run("info model.lp").expect(0, "").out;
    assert!(info.contains("leaves 2 variables, 1 row, 2 nonzeros (singleton row: 1)"), "{info}");
    for command in ["solve", "extreme", "nadir", "optimize --weights 1,1"] {
        folder.run(&format!("{command} model.lp -v -o on.csv")).expect(0, "presolve left 1 of 2 rows");
        let off = folder.run(&format!("{command} model.lp -v --no-presolve -o off.csv")).expect(0, "");
        assert!(!off.log.contains("presolve") && folder.read("on.csv") == folder.read("off.csv"), "{command}");
    }
}

#[test]
fn pick_needs_the_model_for_a_solution_that_was_not_kept() {
    let folder = energy("--size 72");
    folder.run("solve model.lp -o all.json").expect(0, "");
    folder.run("solve model.lp --solutions none -o none.json").expect(0, "");
    assert!(20 * folder.read("none.json").len() < folder.read("all.json").len());
    folder.run("pick none.json").expect(2, "add --model MODEL");

    let [kept, found] = ["all.json", "none.json --model model.lp"].map(|words| {
        let text = folder.run(&format!("pick {words} --json")).expect(0, "").out;
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    });
    for name in ["wind_capacity", "solar_capacity", "battery_capacity"] {
        let [kept, found] = [&kept, &found].map(|choice| choice["solution"][name].as_f64().unwrap_or(0.0));
        assert!((kept - found).abs() < 1e-5, "{name}: {found} for {kept}");
    }
    assert!(found["solution"].as_object().unwrap().len() > 100);

    folder.run("generate energy --size 72 --seed 2 -o other.lp").expect(0, "");
    folder.run("pick none.json --model other.lp").expect(2, "another model");
    folder.run("pick none.json --model model.lp -o model.lp").expect(2, "model.lp");
    folder.run("solve model.lp --solutions few").expect(2, "all, some, none");
}

#[test]
fn verify_report_and_merge_take_a_result_with_few_solutions() {
    let folder = energy("--size 168");
    for shard in 1..=2 {
        folder.run(&format!("solve model.lp --solutions some --shard {shard}/2 -o {shard}.json")).expect(0, "");
    }
    folder.run("merge 1.json 2.json -o some.json").expect(0, "");
    assert!(folder.front("some.json").lacks_solutions());
    let said = folder.run("verify model.lp some.json").expect(0, "").out;
    assert!(said.contains("not kept") && said.contains("not independent"), "{said}");
    folder.run("report some.json -o some.html").expect(0, "");
}

#[test]
fn commitment_adds_binaries_and_never_lowers_the_cost() {
    let least_cost = |flags: &str, binaries: usize| {
        let folder = energy(flags);
        let model = nondom_formats::read_model(folder.read("model.lp").as_bytes(), "model.lp", None).unwrap().model;
        assert_eq!(model.variables.iter().filter(|variable| variable.integer).count(), binaries);
        folder.run("solve model.lp -o front.json").expect(0, "");
        folder.front("front.json").pieces[0].vertices[0].z[0]
    };
    assert!(least_cost("--size 6", 0) < least_cost("--size 6 --commitment", 18));
    Folder::with("").run("generate md --size 4 --commitment").expect(2, "only for energy");
}
