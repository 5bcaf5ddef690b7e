//! Hypervolumes, samples and scores, against counting and closed forms. The Python tests compare them with moocore.

use fastrand::Rng;
use nondom_core::{Axis, Front, Locator, Piece, Place, Scoring, Sense, Solution, Status, Vertex};
use nondom_testkit::random::{Recipe, grid_points, union_of_hulls};
use nondom_testkit::seeds;

use crate::{as_text, solve_with};

fn front_of(pieces: &[Vec<Vec<f64>>]) -> Front {
    let axes = (0..pieces[0][0].len()).map(|k| Axis::new(format!("z{k}"), Sense::Min));
    let mut front = Front::new(Status::Partial, axes.collect());
    let piece = |own: &Vec<Vec<f64>>| Piece::new(own.iter().map(|z| Vertex::new(z.clone(), false, 0)).collect(), true);
    (front.pieces, front.solutions) = (pieces.iter().map(piece).collect(), vec![Solution::default()]);
    front.has_general_constraints = true;
    front
}

/// The middle of each cell of a grid with so many cells along each side of the unit cube.
fn grid(dimension: usize, side: usize) -> impl Iterator<Item = Vec<f64>> {
    let place = move |cell: usize, k: usize| ((cell / side.pow(k as u32) % side) as f64 + 0.5) / side as f64;
    (0..side.pow(dimension as u32)).map(move |cell| (0..dimension).map(|k| place(cell, k)).collect())
}

#[test]
fn the_hypervolume_of_points_is_the_count_of_the_cells_that_they_dominate() {
    for seed in seeds(60) {
        let (random, dimension) = (&mut Rng::with_seed(seed), 2 + seed as usize % 5);
        let point = |_| vec![(0..dimension).map(|_| f64::from(random.u8(..6))).collect::<Vec<f64>>()];
        let points: Vec<Vec<Vec<f64>>> = (0..25).map(point).collect();
        let is_dominated = |z: &Vec<f64>| points.iter().any(|own| own[0].iter().zip(z).all(|(a, b)| *a < 4.0 * b));
        let count = grid(dimension, 4).filter(is_dominated).count() as f64;
        let volume = front_of(&points).hypervolume(Some(&vec![4.0; dimension])).unwrap();
        assert!((volume - count).abs() < 1e-9, "seed {seed}: {volume} for {count}");
    }
}

#[test]
fn a_simplex_dominates_all_of_the_cube_but_one_corner() {
    for (dimension, corner) in [(2, 2.0), (3, 6.0), (4, 24.0), (5, 120.0)] {
        let mut corners: Vec<Vec<f64>> =
            (0..dimension).map(|axis| (0..dimension).map(|k| f64::from(k == axis)).collect()).collect();
        corners.reverse();
        let front = front_of(&[corners]);
        let volume = |side: f64| front.hypervolume(Some(&vec![side; dimension])).unwrap();
        assert!((volume(1.0) - 1.0 + 1.0 / corner).abs() < 1e-12, "{dimension}");
        assert!((volume(3.0) - 3f64.powi(dimension as i32) + 1.0 / corner).abs() < 1e-10, "{dimension}");
        assert_eq!(volume(0.1), 0.0);
    }
    let line = front_of(&[vec![vec![0.0, 1.0], vec![1.0, 0.0]]]);
    assert!((line.hypervolume(Some(&[0.75, 0.75])).unwrap() - 0.125).abs() < 1e-15);
}

/// Each objective takes its turn as the one along which the volume is summed, which cuts the region up anew.
#[test]
fn a_mixed_hypervolume_is_that_of_the_located_cells_in_any_order_of_the_objectives() {
    for seed in seeds(45) {
        let (random, dimension) = (&mut Rng::with_seed(seed), 2 + seed as usize % 3);
        let sets: Vec<Vec<Vec<f64>>> = (1..=4).map(|count| grid_points(random, dimension, count)).collect();
        let mut front = solve_with(&union_of_hulls(&sets), |_| ());
        let mut reference: Vec<f64> = front.reference_point().unwrap();
        reference[0] -= f64::from(seed % 2 == 0);
        let volume = front.hypervolume(Some(&reference)).unwrap();

        let vertices = || front.pieces.iter().flat_map(|piece| &piece.vertices);
        let ideal: Vec<f64> =
            (0..dimension).map(|k| vertices().map(|own| own.z[k]).fold(reference[k], f64::min)).collect();
        let (locator, side) = (Locator::new(&front).unwrap(), [0, 0, 100, 24, 11][dimension]);
        let in_box =
            |z: Vec<f64>| (0..dimension).map(|k| ideal[k] + z[k] * (reference[k] - ideal[k])).collect::<Vec<f64>>();
        let count = grid(dimension, side).filter(|z| locator.locate(&in_box(z.clone())) != Some(Place::Beyond)).count();
        let whole: f64 = (0..dimension).map(|k| reference[k] - ideal[k]).product();
        let share = count as f64 / side.pow(dimension as u32) as f64;
        assert!((volume - share * whole).abs() <= whole / side as f64, "seed {seed}: {volume} for {}", share * whole);

        front.has_general_constraints = true;
        for _ in 0..dimension * usize::from(dimension > 2) {
            front.pieces.iter_mut().flat_map(|piece| &mut piece.vertices).for_each(|vertex| vertex.z.rotate_left(1));
            reference.rotate_left(1);
            let turned = front.hypervolume(Some(&reference)).unwrap();
            assert!((turned - volume).abs() <= 1e-9 * whole, "seed {seed}: {turned} for {volume}");
        }
    }
}

#[test]
fn a_sample_lies_on_the_front_and_scores_ever_better() {
    for seed in seeds(40) {
        let random = &mut Rng::with_seed(seed);
        let recipe = Recipe { continuous: 5, integers: 2, rows: 4, largest: 5, unbounded: 0.0, careless: 0.0 };
        let model = recipe.model_with(random, 2 + seed as usize % 2);
        let (front, context) = (solve_with(&model, |_| ()), format!("seed {seed}\n{}", as_text(&model)));
        if front.pieces.iter().all(|piece| piece.vertices.len() == 1) {
            assert_eq!(front.sample(1000).unwrap().len(), front.pieces.len());
            continue;
        }
        let (locator, mut scoring) = (Locator::new(&front).unwrap(), Scoring::default());
        scoring.is_scaled = true;
        let [few, many] = [5, 400].map(|count| {
            let points = front.sample(count).unwrap();
            assert_eq!(points.len(), count, "{context}");
            assert!(points.iter().all(|z| matches!(locator.locate(z), Some(Place::On(_)))), "{context}");
            front.score(&points, &scoring).unwrap()
        });
        assert!(
            few.beyond.is_empty() && few.igd_plus <= few.igd && many.igd < few.igd / 3.0,
            "{few:?} {many:?} {context}"
        );
        assert!(few.hypervolume_ratio < many.hypervolume_ratio && many.hypervolume_ratio <= 1.0 + 1e-9, "{context}");
        assert!(many.hypervolume_ratio > 0.9 && (0.0..0.1).contains(&many.epsilon), "{many:?} {context}");
    }
}

#[test]
fn the_ends_of_a_segment_score_as_calculus_says() {
    let front = front_of(&[vec![vec![0.0, 4.0], vec![4.0, 0.0]]]);
    assert_eq!(front.sample(5).unwrap(), [[0.0, 4.0], [1.0, 3.0], [2.0, 2.0], [3.0, 1.0], [4.0, 0.0]]);
    let mut scoring = Scoring::default();
    scoring.reference = Some(vec![5.0, 5.0]);
    let score = front.score(&[vec![0.0, 4.0], vec![4.0, 0.0], vec![9.0, 9.0]], &scoring).unwrap();
    let expected = [9.0 / 17.0, 2f64.sqrt(), 1.0, 2.0];
    let found = [score.hypervolume_ratio, score.igd, score.igd_plus, score.epsilon];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4) && score.beyond.is_empty(), "{score:?}");
    let lopsided = front.score(&[vec![0.0, 4.0], vec![4.1, 0.0], vec![1.0, 2.9]], &scoring).unwrap();
    assert!((lopsided.epsilon - 1.5).abs() < 1e-9 && lopsided.beyond == [2], "{lopsided:?}");
    for points in [vec![], vec![vec![1.0]], vec![vec![1.0, f64::NAN]]] {
        assert!(front.score(&points, &scoring).is_err());
    }
}
