//! Pricing.

use pulp::{Arch, Simd};

use super::{lanes, lanes_mut};

/// Cancellation can drive a steepest-edge weight to zero or below.
pub(crate) const LEAST_WEIGHT: f64 = 1e-4;

/// Every variable's value and bounds.
#[derive(Clone, Copy)]
pub(crate) struct Bounded<'a> {
    pub value: &'a [f64],
    pub lower: &'a [f64],
    pub upper: &'a [f64],
}

impl<'a> Bounded<'a> {
    /// How far each variable can fall, and how far it can rise.
    #[inline(always)]
    pub(super) fn room<S: Simd>(self, simd: S) -> impl Iterator<Item = (S::f64s, S::f64s)> + 'a {
        let bounds = lanes::<S>(self.lower).iter().zip(lanes::<S>(self.upper));
        lanes::<S>(self.value).iter().zip(bounds).map(
            #[inline(always)]
            move |(&value, (&lower, &upper))| (simd.sub_f64s(value, lower), simd.sub_f64s(upper, value)),
        )
    }
}

/// Finds the first of the highest positive scores, a register at a time.
pub(super) struct Best<S: Simd> {
    simd: S,
    score: S::f64s,
    register: S::f64s,
    current: S::f64s,
}

impl<S: Simd> Best<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = simd.splat_f64s(0.0);
        Self { simd, score: zero, register: zero, current: zero }
    }

    #[inline(always)]
    pub fn consider(&mut self, eligible: S::m64s, score: S::f64s) {
        let simd = self.simd;
        let score = simd.select_f64s(eligible, score, simd.splat_f64s(0.0));
        self.register = simd.select_f64s(simd.greater_than_f64s(score, self.score), self.current, self.register);
        self.score = simd.max_f64s(score, self.score);
        self.current = simd.add_f64s(self.current, simd.splat_f64s(1.0));
    }

    #[inline(always)]
    pub fn index(self) -> Option<usize> {
        let top = self.simd.reduce_max_f64s(self.score);
        let scores = [self.score];
        let registers = [self.register];
        let (scores, registers): (&[f64], &[f64]) = (bytemuck::cast_slice(&scores), bytemuck::cast_slice(&registers));
        let mut first = usize::MAX;
        for lane in 0..S::F64_LANES {
            let index = registers[lane] as u32 as usize * S::F64_LANES + lane;
            first = first.min(if scores[lane] == top { index } else { usize::MAX });
        }
        (top > 0.0).then_some(first)
    }
}

/// The variable with the greatest squared violation for its weight, among those violated beyond `tolerance`.
#[pulp::with_simd(most_violated = Arch::new())]
#[inline(always)]
pub(crate) fn most_violated_with<'a, S: Simd>(
    simd: S,
    variables: Bounded<'a>,
    weights: &'a [f64],
    tolerance: f64,
) -> Option<usize> {
    let limit = simd.splat_f64s(-tolerance);
    let mut best = Best::new(simd);
    for ((below, above), &weight) in variables.room(simd).zip(lanes::<S>(weights)) {
        let room = simd.min_f64s(below, above);
        best.consider(simd.less_than_f64s(room, limit), simd.div_f64s(simd.mul_f64s(room, room), weight));
    }
    best.index()
}

/// All that a pivot changes along its column: the values and the rates move by their steps, and the dual
/// steepest-edge weights get Forrest and Goldfarb's update.
///
/// The sources are the column, and each row's product with the pivot row.
/// The numbers are the two steps, the pivot, and the pivot row's weight.
#[pulp::with_simd(follow_column = Arch::new())]
#[inline(always)]
pub(crate) fn follow_column_with<'a, S: Simd>(
    simd: S,
    targets: [&'a mut [f64]; 3],
    sources: [&'a [f64]; 2],
    numbers: [f64; 4],
) {
    let [values, rates, weights] = targets;
    let [column, products] = sources;
    let [value_step, rate_step, pivot, pivot_weight] = numbers;
    let [value_step, rate_step, inverse, pivot_weight, minus_two, least] =
        [value_step, rate_step, 1.0 / pivot, pivot_weight, -2.0, LEAST_WEIGHT].map(
            #[inline(always)]
            |value| simd.splat_f64s(value),
        );
    let outputs = lanes_mut::<S>(values).iter_mut().zip(lanes_mut::<S>(rates)).zip(lanes_mut::<S>(weights));
    for (((value, rate), weight), (&entry, &product)) in
        outputs.zip(lanes::<S>(column).iter().zip(lanes::<S>(products)))
    {
        *value = simd.mul_add_e_f64s(value_step, entry, *value);
        *rate = simd.mul_add_e_f64s(rate_step, entry, *rate);
        let ratio = simd.mul_f64s(entry, inverse);
        let change = simd.mul_add_e_f64s(ratio, pivot_weight, simd.mul_f64s(minus_two, product));
        *weight = simd.max_f64s(simd.mul_add_e_f64s(ratio, change, *weight), least);
    }
}

/// The variable with the greatest squared reduced cost for its weight, among those that improve by more than `tolerance`.
#[pulp::with_simd(most_improving = Arch::new())]
#[inline(always)]
pub(crate) fn most_improving_with<'a, S: Simd>(
    simd: S,
    variables: Bounded<'a>,
    reduced_costs: &'a [f64],
    weights: &'a [f64],
    tolerance: f64,
) -> Option<usize> {
    let zero = simd.splat_f64s(0.0);
    let tolerance = simd.splat_f64s(tolerance);
    let mut best = Best::new(simd);
    for (((below, above), &cost), &weight) in
        variables.room(simd).zip(lanes::<S>(reduced_costs)).zip(lanes::<S>(weights))
    {
        let room = simd.abs_f64s(simd.select_f64s(simd.greater_than_f64s(cost, zero), below, above));
        let gain = simd.select_f64s(simd.greater_than_f64s(room, zero), simd.abs_f64s(cost), zero);
        best.consider(simd.greater_than_f64s(gain, tolerance), simd.div_f64s(simd.mul_f64s(cost, cost), weight));
    }
    best.index()
}

/// The variable that can lower the second objective at the least price in the first, and about 1 over that price.
/// The limits are the least reduced cost that counts, and what is added to each of the first objective's.
#[pulp::with_simd(most_urgent = Arch::new())]
#[inline(always)]
pub(crate) fn most_urgent_with<'a, S: Simd>(
    simd: S,
    variables: Bounded<'a>,
    reduced_costs: [&'a [f64]; 2],
    limits: (f64, f64),
) -> Option<(usize, f64)> {
    let zero = simd.splat_f64s(0.0);
    let (tolerance, margin) = (simd.splat_f64s(limits.0), simd.splat_f64s(limits.1));
    let mut best = Best::new(simd);
    let costs = lanes::<S>(reduced_costs[0]).iter().zip(lanes::<S>(reduced_costs[1]));
    for ((below, above), (&first, &second)) in variables.room(simd).zip(costs) {
        let rises = simd.less_than_f64s(second, zero);
        let room = simd.abs_f64s(simd.select_f64s(rises, above, below));
        let gain = simd.select_f64s(simd.greater_than_f64s(room, zero), simd.abs_f64s(second), zero);
        let cost = simd.max_f64s(simd.select_f64s(rises, first, simd.neg_f64s(first)), zero);
        best.consider(simd.greater_than_f64s(gain, tolerance), simd.div_f64s(gain, simd.add_f64s(cost, margin)));
    }
    let top = simd.reduce_max_f64s(best.score);
    Some((best.index()?, top))
}

/// The Devex update: each weight becomes at least `reference` times the square of its entry in the pivot row.
#[pulp::with_simd(raise_weights = Arch::new())]
#[inline(always)]
pub(crate) fn raise_weights_with<'a, S: Simd>(simd: S, weights: &'a mut [f64], row: &'a [f64], reference: f64) {
    let reference = simd.splat_f64s(reference);
    for (weight, &entry) in lanes_mut::<S>(weights).iter_mut().zip(lanes::<S>(row)) {
        *weight = simd.max_f64s(*weight, simd.mul_f64s(simd.mul_f64s(entry, entry), reference));
    }
}

/// A bit for each value whose magnitude is above `floor`. The compiler makes vector code of this form.
#[inline]
pub(crate) fn exceeding(values: &[f64; 64], floor: f64) -> u64 {
    const GATHER_LOW_BITS: u64 = 0x0102_0408_1020_4080;
    let flags: [u8; 64] = std::array::from_fn(|index| u8::from(values[index].abs() > floor));
    let bytes =
        flags.as_chunks::<8>().0.iter().map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER_LOW_BITS) >> 56);
    bytes.enumerate().fold(0, |word, (index, byte)| word | byte << (8 * index))
}

/// The set bits, rising. Its length is known in advance, so a list takes them with no check of its room.
#[inline]
pub(crate) fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    (0..word.count_ones()).map(move |_| {
        let bit = word.trailing_zeros() as usize % 64;
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The indices and values of the nonzeros, rising.
#[inline]
pub(crate) fn nonzeros(values: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    let (words, rest) = values.as_chunks::<64>();
    let in_words =
        words.iter().enumerate().flat_map(|(word, own)| bits(exceeding(own, 0.0)).map(move |bit| 64 * word + bit));
    let in_rest = (values.len() - rest.len()..values.len()).filter(|&index| values[index] != 0.0);
    in_words.chain(in_rest).map(|index| (index, values[index]))
}

/// Zeroes each value whose key is not `kept`. Returns the largest magnitude among those, and the nonzeros that are left.
#[pulp::with_simd(keep_where = Arch::new())]
#[inline(always)]
pub(crate) fn keep_where_with<'a, S: Simd>(
    _simd: S,
    values: &'a mut [f64],
    keys: &'a [u32],
    kept: u32,
) -> (f64, usize) {
    let (mut largest, mut count) = (0, 0);
    for (value, &key) in values.iter_mut().zip(keys) {
        // In bits, the compiler makes vector code of it.
        let left = value.to_bits() & u64::from(key == kept).wrapping_neg();
        largest = largest.max((value.to_bits() ^ left) << 1);
        count += usize::from(left << 1 != 0);
        *value = f64::from_bits(left);
    }
    (f64::from_bits(largest >> 1), count)
}

/// Two dot products with the values, each of which is first put on a bound that it is outside or within `noise` of.
#[pulp::with_simd(settled_dots = Arch::new())]
#[inline(always)]
pub(crate) fn settled_dots_with<'a, S: Simd>(
    simd: S,
    costs: [&'a [f64]; 2],
    variables: Bounded<'a>,
    noise: f64,
) -> [f64; 2] {
    let noise = simd.splat_f64s(noise);
    let mut sums = [simd.splat_f64s(0.0); 2];
    let bounds = lanes::<S>(variables.lower).iter().zip(lanes::<S>(variables.upper));
    let costs = lanes::<S>(costs[0]).iter().zip(lanes::<S>(costs[1]));
    for ((&value, (&lower, &upper)), (&first, &second)) in lanes::<S>(variables.value).iter().zip(bounds).zip(costs) {
        let settled = simd.select_f64s(simd.less_than_or_equal_f64s(simd.sub_f64s(upper, value), noise), upper, value);
        let settled =
            simd.select_f64s(simd.less_than_or_equal_f64s(simd.sub_f64s(value, lower), noise), lower, settled);
        sums = [simd.mul_add_e_f64s(first, settled, sums[0]), simd.mul_add_e_f64s(second, settled, sums[1])];
    }
    [simd.reduce_sum_f64s(sums[0]), simd.reduce_sum_f64s(sums[1])]
}
