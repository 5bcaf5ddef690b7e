//! Models with weak relaxations, too large for brute force: the techniques change the work and never the front.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Front, Model, SolveError, Status, solve};
use nondom_families::{fixed_charge_network, lot_sizing};
use nondom_testkit::checks::fault;
use nondom_testkit::shape::Shape;
use nondom_testkit::{discrete, seeds};

use crate::{assert_same, solve_with};

fn without(model: &Model, names: &str) -> Front {
    solve_with(model, |settings| settings.without = names.split_whitespace().map(String::from).collect())
}

#[test]
fn plain_branch_and_bound_gives_the_same_front_with_many_more_nodes() {
    for (model, least_ratio) in [(lot_sizing(2, 10, 1), 3), (fixed_charge_network(12, 1), 2)] {
        let (plain, full) = (without(&model, "all"), without(&model, ""));
        let expected = Shape::of(&plain);
        for front in ["cuts", "heuristics probing", "propagation best-bound"]
            .map(|names| without(&model, names))
            .iter()
            .chain([&full])
        {
            assert_eq!((front.status, fault(&model, front)), (Status::Complete, None));
            assert_eq!(Shape::of(front).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
        }
        let nodes = [plain.stats.nodes, full.stats.nodes];
        assert!(expected.0.len() > 5 && nodes[0] > least_ratio * nodes[1], "{} pieces, {nodes:?}", expected.0.len());
    }
}

#[test]
fn the_front_with_cuts_is_the_same_on_any_number_of_threads() {
    let model = lot_sizing(3, 8, 2);
    let [one, three] = [1, 3].map(|threads| solve_with(&model, |settings| settings.threads = Some(threads)));
    assert_same(&three, &one, "three threads");
    assert_eq!(one.stats.nodes, three.stats.nodes);
}

/// One tree and its cuts serve every box, while the bounds on the objectives move.
#[test]
fn cuts_outlive_the_boxes_of_a_discrete_front() {
    for seed in seeds(200) {
        let objectives = 2 + seed as usize % 3;
        let model = discrete::model(&mut Rng::with_seed(seed), objectives);
        let algorithm = if objectives == 2 && seed.is_multiple_of(2) { Algorithm::Sweep } else { Algorithm::Boxes };
        let front =
            solve_with(&model, |settings| (settings.algorithm, settings.without) = (algorithm, crate::eager_if(true)));
        assert_eq!(discrete::sorted_points(&front), discrete::front(&model), "seed {seed}");
    }
}

#[test]
fn an_unknown_technique_is_refused_with_the_names() {
    let mut settings = nondom_testkit::without_diagram();
    settings.without = vec!["cut".into()];
    let Err(SolveError::Settings(message)) = solve(&lot_sizing(2, 2, 1), &Builtin, &settings) else { panic!() };
    assert!(message.contains("`cut`") && message.contains("gomory-cuts"), "{message}");
}
