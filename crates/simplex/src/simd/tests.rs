//! Each instruction set that this machine has, against plain loops.

use pulp::Simd;

use super::algebra::{combine_with, dots_with, largest_magnitude_with, subtract_outer_with};
use super::ratio::{Candidates, blocking_variable_with, entering_variable_with};
use super::select::{follow_column_with, keep_where_with, most_violated_with};
use super::{Bounded, nonzeros};

/// Small whole numbers, so that the order of a sum does not matter.
fn numbers(random: &mut fastrand::Rng, count: usize, range: std::ops::RangeInclusive<i32>) -> Vec<f64> {
    (0..count).map(|_| f64::from(random.i32(range.clone()))).collect()
}

fn check_algebra<S: Simd>(simd: S, random: &mut fastrand::Rng, length: usize) {
    let matrix = numbers(random, 3 * length, -9..=9);
    let vector = numbers(random, length, -9..=9);
    let mut first = vector.clone();
    let mut second = vec![0.0; length];
    combine_with(simd, [&mut first, &mut second], &matrix, &[(0, [2.0, 1.0]), (2 * length, [-3.0, 5.0])]);
    let narrow = matrix.iter().map(|&entry| entry as f32).collect::<Vec<f32>>();
    let mut third = vec![0.0; length];
    combine_with(simd, [&mut third], &narrow, &[(0, [1.0]), (2 * length, [5.0])]);
    assert_eq!(third, second);
    let mut updated = matrix.clone();
    subtract_outer_with(simd, &mut updated, length, 2.0, &[1.0, 0.0, 3.0], &vector);
    for i in 0..length {
        assert_eq!(first[i], vector[i] + 2.0 * matrix[i] - 3.0 * matrix[2 * length + i]);
        assert_eq!(second[i], matrix[i] + 5.0 * matrix[2 * length + i]);
        assert_eq!(updated[2 * length + i], matrix[2 * length + i] - 6.0 * vector[i]);
    }
    let mut products = [0.0; 6];
    let tall = numbers(random, 6 * length, -9..=9);
    dots_with(simd, &mut products, &tall, length, &vector);
    for (product, row) in products.into_iter().zip(tall.chunks(length)) {
        assert_eq!(product, row.iter().zip(&vector).map(|(a, b)| a * b).sum::<f64>());
    }
    // What a vector holds beyond the rows' end is left out.
    let mut again = [0.0; 6];
    dots_with(simd, &mut again, &tall, length, &vector.repeat(2));
    assert_eq!(again, products);
    assert_eq!(largest_magnitude_with(simd, &vector), vector.iter().fold(0.0, |top, value| value.abs().max(top)));
}

fn check_pivot<S: Simd>(simd: S, random: &mut fastrand::Rng, length: usize) {
    let [column, products] = [(); 2].map(|()| numbers(random, length, -9..=9));
    let before = [(); 3].map(|()| numbers(random, length, 1..=9));
    let [mut values, mut rates, mut weights] = before.clone();
    follow_column_with(simd, [&mut values, &mut rates, &mut weights], [&column, &products], [3.0, -5.0, 2.0, 7.0]);
    for i in 0..length {
        let ratio = column[i] / 2.0;
        assert_eq!([values[i], rates[i]], [before[0][i] + 3.0 * column[i], before[1][i] - 5.0 * column[i]]);
        assert_eq!(weights[i], (before[2][i] - 2.0 * ratio * products[i] + ratio * ratio * 7.0).max(1e-4));
    }
}

/// The first index with the least ratio and, among those, the largest size.
fn least_ratio(candidates: impl Iterator<Item = (usize, f64, f64)>) -> Option<usize> {
    let key = |&(_, slack, size): &(usize, f64, f64)| (slack / size, -size);
    candidates.min_by(|a, b| key(a).partial_cmp(&key(b)).unwrap()).map(|(index, ..)| index)
}

fn check_selection<S: Simd>(simd: S, random: &mut fastrand::Rng, length: usize) {
    let value = numbers(random, length, -2..=40);
    let row = numbers(random, length, -9..=9);
    let lower = vec![0.0; length];
    let upper = vec![38.0; length];
    let weights = numbers(random, length, 1..=4);
    let costs: Vec<f64> = row.iter().map(|entry| entry.signum() * f64::from(random.u8(..))).collect();
    let variables = Bounded { value: &value, lower: &lower, upper: &upper };
    let room = |i: usize| if row[i] > 0.0 { upper[i] - value[i] } else { value[i] - lower[i] };
    let mut candidates = Candidates::new(length);

    let violation = |i: usize| (lower[i] - value[i]).max(value[i] - upper[i]);
    let violated = (0..length).filter(|&i| violation(i) > 0.0).map(|i| (i, -violation(i).powi(2) / weights[i], 1.0));
    assert_eq!(most_violated_with(simd, variables, &weights, 1e-9), least_ratio(violated));

    let entering = (0..length).filter(|&i| row[i] != 0.0 && room(i) > 0.0).map(|i| (i, costs[i].abs(), row[i].abs()));
    let found = entering_variable_with(simd, variables, (&row, 1.0), &costs, (0.0, 1e-9), &mut candidates);
    assert_eq!(found, least_ratio(entering));

    let blocking = (0..length).filter(|&i| row[i] != 0.0).map(|i| (i, room(i).max(0.0), row[i].abs()));
    let found = blocking_variable_with(simd, variables, (&row, 1.0), (0.0, 1e-9), &mut candidates);
    assert_eq!(found, least_ratio(blocking));
}

fn check_clearing<S: Simd>(simd: S, random: &mut fastrand::Rng, length: usize) {
    let mut values: Vec<f64> = numbers(random, length, -3..=3).iter().map(|value| -value).collect();
    let keys: Vec<u32> = (0..length).map(|_| random.u32(..3)).collect();
    let (kept, cleared): (Vec<_>, Vec<_>) =
        values.iter().copied().enumerate().filter(|entry| entry.1 != 0.0).partition(|entry| keys[entry.0] == 2);
    let largest = cleared.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest));
    assert_eq!(keep_where_with(simd, &mut values, &keys, 2), (largest, kept.len()));
    assert_eq!(nonzeros(&values).collect::<Vec<_>>(), kept);
}

fn check<S: Simd>(name: &str, simd: Option<S>) {
    let Some(simd) = simd else { return eprintln!("skipped: this machine has no {name}") };
    let mut random = fastrand::Rng::with_seed(1);
    for length in (8..=160).step_by(8) {
        check_algebra(simd, &mut random, length);
        check_pivot(simd, &mut random, length);
        check_clearing(simd, &mut random, length);
        check_selection(simd, &mut random, length);
    }
}

#[test]
fn every_instruction_set_agrees_with_plain_loops() {
    check("scalars", Some(pulp::Scalar::new()));
    #[cfg(target_arch = "x86_64")]
    {
        check("AVX2", pulp::x86::V3::try_new());
        check("AVX-512", pulp::x86::V4::try_new());
    }
    #[cfg(target_arch = "aarch64")]
    check("NEON", pulp::aarch64::Neon::try_new());
}
