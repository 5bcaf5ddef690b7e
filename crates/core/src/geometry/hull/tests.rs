use fastrand::Rng;

use super::Hull;

const NOISE: f64 = 1e-11;

/// Points of a small grid near one plane, so that most facets hold many.
fn grid(random: &mut Rng, dimension: usize, count: usize) -> Vec<Vec<f64>> {
    let mut point = || {
        let mut z = vec![0.0; dimension];
        (0..dimension + random.usize(..3)).for_each(|_| z[random.usize(..dimension)] += 0.25);
        z
    };
    (0..count).map(|_| point()).collect()
}

#[test]
fn a_cube_on_a_plane_has_its_own_few_facets_in_twenty_dimensions() {
    // Coordinates 2k and 2k + 1 add up to 1. Each such pair has three facets, and a triangulation over 10! simplices.
    let corner = |bits: usize| (0..20).map(|k| ((bits >> (k / 2) ^ k) & 1) as f64).collect::<Vec<f64>>();
    let (hull, _) = Hull::of(&(0..1024).map(corner).collect::<Vec<_>>(), NOISE);
    let shape = hull.shape();
    assert_eq!((shape.vertices.len(), shape.facets.len()), (1024, 30));
}

/// A point just under the middle of each true facet must be under some plane, however the points were rounded.
#[test]
fn errors_of_about_the_noise_leave_no_hole() {
    const DEPTH: f64 = 1e-7;
    for seed in nondom_testkit::seeds(160) {
        let random = &mut Rng::with_seed(seed);
        let dimension = 2 + seed as usize % 8;
        let mut points = grid(random, dimension, if dimension < 6 { 60 } else { 22 });
        let (exact, taken) = Hull::of(&points, NOISE);
        let shape = exact.shape();
        let vertices: Vec<Vec<f64>> = shape.vertices.iter().map(|own| points[taken[own.point]].clone()).collect();

        random.shuffle(&mut points);
        assert_eq!(Hull::of(&points, NOISE).0.shape().facets.len(), shape.facets.len(), "seed {seed}");
        let error = NOISE * [0.1, 1.0, 3.0, 10.0, 100.0][seed as usize / 8 % 5];
        points.iter_mut().flatten().for_each(|value| *value += error * (2.0 * random.f64() - 1.0));
        let (rounded, _) = Hull::of(&points, NOISE);
        for facet in &shape.facets {
            let middle = |k: usize| {
                let mean =
                    facet.vertices.iter().map(|&own| vertices[own][k]).sum::<f64>() / facet.vertices.len() as f64;
                mean + f64::from(facet.plane.weights[k] == 0.0) - DEPTH
            };
            let (depth, _) = rounded.deepest(&(0..dimension).map(middle).collect::<Vec<f64>>()).unwrap();
            assert!((depth - DEPTH).abs() < DEPTH / 10.0, "seed {seed}: {depth:e} in {dimension} dimensions");
        }
    }
}
