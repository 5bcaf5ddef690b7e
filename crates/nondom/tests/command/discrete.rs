//! Three objectives: `solve`, `optimize` and `nadir`.

use nondom::Content;

use crate::{Folder, MODEL};

/// One of four options. The last is dominated.
const CHOICE: &str = "Min\n f: a + 4 b + 5 c + 6 d\n g: 5 a + b + 3 c + 6 d\nMax\n h: 2 a + 3 b + 9 c + d\nst\n a + b + c + d = 1\nBin\n a b c d\nEnd";

#[test]
fn each_command_writes_its_points_as_pieces() {
    let folder = Folder::with(CHOICE);
    assert_eq!(folder.csv("model.lp"), "piece,open,f,g,h\n0,0,1,5,2\n1,0,4,1,3\n2,0,5,3,9\n");
    let out = folder.run("optimize model.lp --weights -1,2,-1 -o best.csv -o best.json").expect(0, "").out;
    assert!(out.contains("the weighted sum is 7.") && out.contains("7 to 7") && out.contains("  a  "), "{out}");
    assert_eq!(folder.read("best.csv"), "piece,open,f,g,h\n0,0,1,5,2\n");
    let front = folder.front("best.json");
    assert!(matches!(front.content, Content::Optimum(optimum) if (optimum.lower, optimum.upper) == (7.0, 7.0)));
    assert_eq!(front.stats.backend, "builtin");
    folder.run("nadir model.lp -o box.csv -o box.json").expect(0, "");
    assert_eq!(folder.read("box.csv"), "piece,open,f,g,h\n0,0,1,1,9\n1,0,5,5,2\n");
    assert_eq!(folder.front("box.json").content, Content::IdealAndNadir);
    assert!(!folder.run("compare model.lp --algorithms boxes,auto").expect(0, "").out.contains("NO"));
}

#[test]
fn a_mixed_models_optimum_may_not_be_attained() {
    let out = Folder::with(MODEL).run("optimize model.lp --weights 2,1").expect(0, "").out;
    assert!(out.contains("is 14.") && out.contains("not attained"), "{out}");
}

#[test]
fn what_does_not_fit_is_refused_with_the_reason() {
    let folder = Folder::with(CHOICE);
    folder.write("mixed.lp", MODEL);
    for (words, message) in [
        ("optimize model.lp --weights 1,2", "3, not 2"),
        ("optimize model.lp --weights 1,nan,2", "a weight is NaN"),
        ("optimize model.lp --weights 1,1,1 --gap 2", "from 0 to 1"),
        ("optimize model.lp --weights 1,1,1 --algorithm dsa --range f=1:", "takes no range"),
        ("optimize mixed.lp --weights 1,2 --algorithm dsa", "`cost` has continuous variables; choose from auto, sweep"),
        ("solve mixed.lp --algorithm boxes", "needs discrete objectives"),
        ("solve model.lp --algorithm sweep", "the model has 3; choose from auto, boxes"),
        ("nadir model.lp --algorithm jorge", "for `optimize`"),
        ("convert model.lp model.mof.json", "not written"),
    ] {
        folder.run(words).expect(2, message);
    }
}

#[test]
fn an_aira_file_is_never_guessed() {
    let folder = Folder::with("Maximize 0\ns.t.\n a + b = 1\n 2 a + b > 1\n a + 3 b > 2\nBINARY\n a b\nEND");
    folder.run("solve model.lp").expect(2, "--format aira");
    assert_eq!(folder.csv("model.lp --format aira"), "piece,open,z1,z2\n0,0,2,1\n1,0,1,3\n");
}

#[test]
fn the_generated_families_take_a_number_of_objectives() {
    let folder = Folder::with("");
    for family in ["knapsack --size 8", "assignment --size 4"] {
        folder.run(&format!("generate {family} --objectives 4 -o model.lp")).expect(0, "");
        assert!(folder.csv("model.lp").starts_with("piece,open,z1,z2,z3,z4\n0,"));
    }
}
