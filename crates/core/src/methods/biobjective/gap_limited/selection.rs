//! Which sums get the next turn.

use super::hull_gap::HullGap;
use super::sum::Sum;
use crate::geometry::plane::Lead;

/// A batch has sums for up to so many places, whose leads are at least this share of the greatest.
const BATCH: usize = 4;
const NEARLY_AS_FAR: f64 = 0.8;

/// A sum of the batch serves every place of whose lead it could close this share.
const SERVES: f64 = 0.25;

/// A place gets new weights unless a tree that is kept could close this share of its way to the hull.
const ENOUGH_OF_THE_WAY: f64 = 0.7;

/// A new cap goes this share of the way from the hull into a notch. A kept one serves if it goes half as far.
const INTO_A_NOTCH: f64 = 0.4;

/// A free sum gets so many times the steps of a capped one for the same part of a lead, because it serves its neighbours too.
const WORTH_IF_FREE: f64 = 4.0;

/// In a large model a cap is dear, so a notch first gets a free sum unless one within this angle has been tried.
const SAME_ANGLE: f64 = 0.05;

/// A tree aims at this share of its lead, and at no more than the second number.
const SHARE_OF_A_LEAD: f64 = 0.25;
const WIDEST_AIM: f64 = 0.025;

/// From this gap down, a range with less than the second share proven gets sums of its own.
const GAP_BEFORE_RANGES: f64 = 0.5;
const ENOUGH_PROVEN: f64 = 0.6;

/// As shares of the range of x: a kept cap serves for a range if it is this near, and the left end counts as proven.
const SAME_CAP: [f64; 2] = [0.05, 0.002];
const PROVEN_END: f64 = 0.002;

/// The steep sum for the range of y is level at this share of that range.
const HIGH_UP: f64 = 0.75;

/// A sum that is worth a turn, and the gap at which its tree may stop.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub sum: Sum,
    pub gap: f64,
}

pub(super) struct Selection<'s> {
    pub gap: &'s HullGap<'s>,
    /// The sums whose trees are kept, each with its steps so far.
    pub kept: Vec<(Sum, u64)>,
    /// What a new tree is taken to cost.
    pub first_steps: u64,
    pub is_large: bool,
}

impl Selection<'_> {
    /// For the greatest leads: those on the hull, and with `has_notches` those on the upper bound set itself.
    pub fn for_leads(&self, has_notches: bool) -> Vec<Choice> {
        let (survey, mut leads) = (self.gap.survey, self.gap.corners.clone());
        leads.extend(survey.bound.leads(&survey.diagonals).flatten().filter(|_| has_notches));
        leads.sort_by(|a, b| b.share.total_cmp(&a.share));
        let mut choices: Vec<Choice> = Vec::new();
        // Beyond 1, a lead says more about the guess at the ranges than about its place.
        for &lead in leads.iter().take_while(|lead| lead.share >= NEARLY_AS_FAR * leads[0].share.min(1.0)) {
            let is_served = choices.iter().any(|own| self.gap.reach(own.sum, lead.at) >= SERVES * lead.share);
            if choices.len() < BATCH && !is_served {
                let choice = self.for_lead(lead);
                choices.extend(choices.iter().all(|own| own.sum != choice.sum).then_some(choice));
            }
        }
        choices
    }

    /// A free sum and a capped one get steps by the squares of their parts of the lead.
    fn for_lead(&self, lead: Lead) -> Choice {
        let (gap, normal) = (self.gap, self.gap.hull.normal(lead.at));
        let to_hull = gap.hull.lead(lead.at).share.max(0.0);
        let in_notch = (lead.share - to_hull).max(0.0);
        let is_tried = |sum: Sum| !sum.is_capped() && gap.angle([sum, Sum::free(normal)]) < SAME_ANGLE;
        let is_untried = self.is_large && in_notch > to_hull / 2.0 && !self.sums().any(is_tried);
        let free = if is_untried { Sum::free(normal) } else { self.free_sum(lead.at) };
        let cap = lead.at[0] + (to_hull + INTO_A_NOTCH * in_notch) * gap.survey.ranges[0];
        let capped = self.farthest(true, lead.at, to_hull + INTO_A_NOTCH / 2.0 * in_notch);
        let capped = capped.unwrap_or(Sum::capped(cap, normal));
        let worth = |part: f64, sum: Sum| part * part / (self.first_steps + self.steps_of(sum).unwrap_or(0)) as f64;
        if is_untried || normal.contains(&0.0) || WORTH_IF_FREE * worth(to_hull, free) >= worth(in_notch, capped) {
            self.aimed(free, to_hull.max(SHARE_OF_A_LEAD * in_notch))
        } else {
            self.aimed(capped, lead.share)
        }
    }

    /// For each range that is far from proven, the share that is lacking and a sum.
    pub fn for_ranges(&self) -> impl Iterator<Item = (f64, Choice)> {
        let (proven, seen) = (self.gap.bounds.proven_ranges(), self.gap.bounds.tolerances.range);
        let is_due = move |&k: &usize| proven[k] < ENOUGH_PROVEN * seen[k] && self.gap.survey.gap < GAP_BEFORE_RANGES;
        (0..2).filter(is_due).map(move |k| (1.0 - proven[k] / seen[k], self.for_range(k)))
    }

    /// Beside an unproven left end a cap is as hard as that end. So the end and a steep sum take turns with it.
    fn for_range(&self, k: usize) -> Choice {
        let HullGap { bounds, survey, hull, .. } = self.gap;
        let (seen, [left, right]) = (bounds.tolerances.range, &survey.ends);
        let (cap, gap) = survey.cap_for_range(bounds, k);
        let kept = self.sums().find(|sum| (cap..=cap + SAME_CAP[k] * seen[0]).contains(&sum.cap));
        let capped =
            Choice { sum: kept.unwrap_or(Sum::capped(cap, hull.normal([cap, bounds.upper_set.y_at(cap)]))), gap };
        if k == 0 || left.z[0] - bounds.lower_bound.least[0] <= PROVEN_END * seen[0] {
            return capped;
        }
        let high_up = [left.z[0], right.z[1] + HIGH_UP * seen[1]];
        let steep = self.aimed(self.free_sum(high_up), hull.lead(high_up).share.max(PROVEN_END));
        let end = Choice { sum: Sum::ENDS[0], gap: PROVEN_END / 2.0 * seen[0] };
        let choices = (!self.is_large).then_some(capped).into_iter().chain([steep, end]);
        choices.min_by_key(|choice| self.steps_of(choice.sum)).unwrap_or(end)
    }

    fn free_sum(&self, at: [f64; 2]) -> Sum {
        let hull = &self.gap.hull;
        self.farthest(false, at, ENOUGH_OF_THE_WAY * hull.lead(at).share.max(0.0)).unwrap_or(Sum::free(hull.normal(at)))
    }

    /// The kept sum of a kind that reaches farthest from a point, if that is far enough.
    fn farthest(&self, is_capped: bool, at: [f64; 2], least: f64) -> Option<Sum> {
        let reaches = self.sums().filter(|sum| sum.is_capped() == is_capped).map(|sum| (sum, self.gap.reach(sum, at)));
        reaches.filter(|own| own.1 >= least).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }

    fn aimed(&self, sum: Sum, lead: f64) -> Choice {
        Choice { sum, gap: self.gap.in_units_of(sum, (SHARE_OF_A_LEAD * lead).min(WIDEST_AIM)) }
    }

    fn sums(&self) -> impl Iterator<Item = Sum> {
        self.kept.iter().map(|own| own.0)
    }

    fn steps_of(&self, sum: Sum) -> Option<u64> {
        self.kept.iter().find(|own| own.0 == sum).map(|own| own.1)
    }
}
