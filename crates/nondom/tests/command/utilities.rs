//! `info`, `convert` and `generate`.

use crate::{FRONT, Folder, MODEL, repository};

#[test]
fn info_describes_the_model() {
    let out = Folder::with(MODEL).run("info model.lp --objective one:max").expect(0, "").out;
    for part in [
        "3 (1 continuous, 2 binary)",
        "1 (1 inequality)",
        "min co2: continuous, 3 terms, of size 4 to 10",
        "max one: discrete",
    ] {
        assert!(out.contains(part), "{out}");
    }
}

#[test]
fn a_converted_model_has_the_same_front() {
    let folder = Folder::with(MODEL);
    folder.run("convert model.lp -o model.mps").expect(0, "");
    folder.write("back.lp", &folder.run("convert model.mps").expect(0, "").out);
    assert_eq!([folder.csv("model.mps"), folder.csv("back.lp")], [FRONT; 2]);
    folder.run("convert model.lp model.txt").expect(2, "--to NAME");
    folder.run("convert model.lp model.mps --to md").expect(2, "only models of");
    assert_eq!(folder.csv("model.mps"), FRONT);
}

/// This also pins the random numbers: a seed must give the same model in every release.
#[test]
fn the_shipped_instances_are_what_generate_writes() {
    let folder = Folder::with("");
    for (size, seed) in [20, 40, 80, 160].into_iter().flat_map(|size| (1..=5).map(move |seed| (size, seed))) {
        let shipped = std::fs::read_to_string(repository(&format!("instances/C{size}/C{size}-{seed}.lp"))).unwrap();
        assert!(
            folder.run(&format!("generate mavrotas-diakoulaki --size {size} --seed {seed}")).expect(0, "").out
                == shipped
        );
    }
}

#[test]
fn even_the_smallest_generated_models_have_a_front() {
    let folder = Folder::with("");
    for size in 2..8 {
        folder.run(&format!("generate md --size {size} --density 0.1 -o 1dat.txt")).expect(0, "");
        assert!(folder.csv("1dat.txt").lines().count() > 1);
    }
    folder.run("generate md --size 1").expect(2, "--size");
}

#[test]
fn an_integer_bound_makes_general_integers() {
    let folder = Folder::with("");
    let text = folder.run("generate md --size 4 --integer-bound 3").expect(0, "").out;
    assert!(text.contains("y2 <= 3") && !text.contains("Binar"), "{text}");
    folder.run("generate knapsack --size 4 --integer-bound 3").expect(2, "only for mavrotas-diakoulaki");
}

#[test]
fn line_balancing_has_the_papers_binaries_and_fewer_precedences_when_flexible() {
    let folder = Folder::with("");
    for (stations, binaries) in [(5, 125), (7, 165), (9, 205)] {
        folder.run(&format!("generate line-balancing --size {stations} -o line.lp")).expect(0, "");
        assert!(folder.run("info line.lp").expect(0, "").out.contains(&format!(" {binaries} binary)")));
    }
    let ordered_pairs = |flexibility: u8| {
        let text =
            folder.run(&format!("generate line-balancing --size 2 --flexibility {flexibility}")).expect(0, "").out;
        let arcs: Vec<(usize, usize)> = (0..20)
            .flat_map(|a| (0..20).map(move |b| (a, b)))
            .filter(|(a, b)| text.contains(&format!("order[{a},{b},1]")))
            .collect();
        let mut later = [0u32; 20];
        arcs.iter().rev().for_each(|&(a, b)| later[a] |= later[b] | 1 << b);
        later.iter().map(|tasks| tasks.count_ones()).sum::<u32>()
    };
    assert!(ordered_pairs(1) >= 181 && (168..181).contains(&ordered_pairs(2)));
}

#[test]
fn the_other_families_have_fronts_and_flags_of_their_own() {
    let folder = Folder::with("");
    for family in [
        "facility --size 5 --customers 8",
        "line-balancing --size 2",
        "lot-sizing --size 2 --periods 6",
        "network --size 9",
    ] {
        folder.run(&format!("generate {family} -o new.mps")).expect(0, "");
        assert!(folder.csv("new.mps").lines().count() > 3, "{family}");
    }
    folder.run("generate facility --size 5 --flexibility 2").expect(2, "only for line-balancing");
    folder.run("generate network --size 5 --periods 2").expect(2, "only for lot-sizing");
    folder.run("generate lot-sizing --size 5000 --periods 1000").expect(2, "at most");
    folder.run("solve new.mps --without cuts,diving").expect(0, "");
    folder.run("solve new.mps --without gomory").expect(2, "gomory-cuts");
    folder.run("generate facility --size 5000 --customers 4000000000").expect(2, "at most");
}
