//! Each backend, whether or not it is in this build.

use nondom::Status;

use crate::{FRONT, Folder, MODEL};

const FEATURES: [(&str, bool); 5] = [
    ("highs", cfg!(feature = "highs")),
    ("cbc", cfg!(feature = "cbc")),
    ("cplex", cfg!(feature = "cplex")),
    ("gurobipy", cfg!(feature = "gurobipy")),
    ("gurobi", cfg!(feature = "gurobi")),
];

/// Those in this build that need no paid licence.
pub fn solving_backends() -> impl Iterator<Item = &'static str> {
    FEATURES.into_iter().filter(|&(name, is_on)| is_on && name != "gurobi").map(|feature| feature.0).chain(["builtin"])
}

fn state_of(name: &str) -> String {
    let listing = Folder::with("").run("backends").expect(0, "").out;
    assert_eq!(listing.matches("the default").count(), 1, "{listing}");
    listing.lines().find(|line| line.split_whitespace().next() == Some(name)).unwrap().into()
}

#[test]
fn each_solves_in_silence_and_leaves_no_file() {
    for name in solving_backends() {
        assert!(state_of(name).contains("  usable"), "{name}");
        let folder = Folder::with(MODEL);
        let words = format!("solve model.lp --backend {name} --algorithm segment-test -q -o front.csv -o front.json");
        let run = folder.run(&words).expect(0, "");
        assert_eq!((run.out + &run.log, folder.read("front.csv")), (String::new(), FRONT.into()), "{name}");
        assert_eq!(folder.front("front.json").stats.backend, name);
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3, "{name}");
    }
}

#[test]
fn one_that_is_not_in_the_build_names_its_feature_and_is_not_replaced() {
    let missing = FEATURES.into_iter().filter(|feature| !feature.1);
    for (name, _) in missing {
        assert!(state_of(name).contains(&format!("cargo xtask setup {name}")));
        Folder::with(MODEL).run(&format!("solve model.lp --backend {name}")).expect(1, &format!("--features {name}"));
    }
    Folder::with(MODEL).run("solve model.lp --backend scip").expect(2, "gurobi, cplex, gurobipy, highs, cbc, builtin");
}

#[cfg(feature = "gurobi")]
#[test]
fn gurobi_solves_or_says_that_it_needs_a_licence() {
    let folder = Folder::with(MODEL);
    let run = folder.run("solve model.lp --backend gurobi -q -o front.csv");
    if state_of("gurobi").contains("  usable") {
        run.expect(0, "");
        assert_eq!(folder.read("front.csv"), FRONT);
    } else {
        assert!(state_of("gurobi").contains("GRB_LICENSE_FILE"));
        assert_eq!(run.expect(1, "Gurobi has no usable licence").expect(1, "--features gurobipy").out, "");
    }
    assert!(!folder.path("gurobi.log").exists());
}

/// A full licence has no limit, and then the front must be right.
#[test]
fn a_size_limit_is_named_and_the_default_gets_past_it() {
    let spare: String = (0..2100).map(|index| format!(" spare{index}")).collect();
    let folder = Folder::with(&MODEL.replace("Binaries", &format!("Binaries\n{spare}")));
    for name in solving_backends() {
        let run = folder.run(&format!("solve model.lp --backend {name} -o {name}.json -o {name}.csv"));
        if run.code == Some(0) {
            assert_eq!(folder.read(&format!("{name}.csv")), FRONT);
        } else {
            assert!(["cplex", "gurobipy"].contains(&name) && !run.expect(1, "size limit").log.contains("infeasible"));
            assert!(
                !folder.path(&format!("{name}.json")).exists()
                    || folder.front(&format!("{name}.json")).status == Status::Partial
            );
        }
    }
    assert_eq!(folder.csv("model.lp"), FRONT);
}

/// Each backend of this build that is in a list, with its option.
fn with_options<'a>(options: &'a [(&str, &str)]) -> impl Iterator<Item = String> + 'a {
    let is_built = |own: &&(&str, &str)| solving_backends().any(|name| name == own.0);
    options.iter().filter(is_built).map(|(name, option)| format!("--backend {name} --solver-option {option}"))
}

#[test]
fn a_cutoff_is_left_out_and_hides_no_point() {
    let folder = Folder::with(MODEL);
    let cutoffs = [
        ("highs", "objective_bound=-50"),
        ("cplex", "MIP_Tolerances_UpperCutoff=-50"),
        ("cplex", "CPX_PARAM_CUTUP=-50"),
        ("gurobipy", "Cutoff=-50"),
    ];
    for flags in with_options(&cutoffs) {
        folder.run(&format!("solve model.lp --algorithm segment-test {flags} -o front.csv")).expect(0, "is left out");
        assert_eq!(folder.read("front.csv"), FRONT);
    }
}

#[test]
fn a_limit_of_the_solver_is_not_called_the_time_limit() {
    let folder = Folder::with(&nondom_testkit::as_text(&nondom_testkit::contract::endless_model()));
    let limits = [
        ("highs", "mip_max_nodes=5"),
        ("cbc", "maxNodes=5"),
        ("cplex", "MIP_Limits_Solutions=1"),
        ("gurobipy", "WorkLimit=0.01"),
    ];
    for flags in with_options(&limits) {
        let words = format!("solve model.lp --algorithm segment-test --time-limit 600 {flags} -o front.json");
        folder.run(&words).expect(5, "a limit of its own");
        assert_eq!(folder.front("front.json").stop_cause, Some(nondom::StopCause::SolverLimit));
    }
}

#[test]
fn the_options_in_the_docs_give_the_right_front() {
    let folder = Folder::with(&std::fs::read_to_string(crate::repository("instances/heating.lp")).unwrap());
    folder.run("solve model.lp --backend builtin -o right.json").expect(0, "");
    let examples = [
        ("highs", "presolve=off"),
        ("cbc", "cuts=on"),
        ("cplex", "CPXPARAM_Emphasis_MIP=2"),
        ("gurobipy", "MIPFocus=2"),
    ];
    for flags in with_options(&examples) {
        folder.run(&format!("solve model.lp --algorithm segment-test {flags} -o front.json")).expect(0, "");
        assert_eq!(
            folder.front("front.json").end_point_count(),
            folder.front("right.json").end_point_count(),
            "{flags}"
        );
    }
}
