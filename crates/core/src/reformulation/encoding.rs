//! The rows and helper variables for each kind of general constraint.

use std::borrow::Cow;

use super::extents::{Extents, Unbounded};
use super::sum::Sum;
use crate::error::ModelError;
use crate::model::{Condition, Constraint, GeneralConstraint, Model, Rule, Variable, merged_terms};
use crate::numerics::ROUNDING;

const NONE: f64 = f64::INFINITY;

pub(crate) struct Reformulated<'a> {
    pub model: Cow<'a, Model>,
    /// What a checkpoint knows it by, if that is not its fingerprint.
    pub checkpoint_name: Option<String>,
    /// The first bound whose lack has left the model an exclusive pair.
    pub lack: Option<ModelError>,
}

/// The next number with four digits. A longer one would pass for rounded data, and a tiny one for bad scaling.
fn rounded_up(value: f64) -> f64 {
    const TINY: f64 = 1e-9;
    if value.abs() < TINY {
        return if value > 0.0 { 1e-3 } else { 0.0 };
    }
    let exponent = value.abs().log10().floor() as i32 - 3;
    let digits = (value / 10f64.powi(exponent) - 1e-10).ceil();
    if exponent < 0 { digits / 10f64.powi(-exponent) } else { digits * 10f64.powi(exponent) }
}

pub(super) struct Encoder<'e, 'a> {
    model: Model,
    extents: &'e mut Extents<'a>,
    /// No variable of the user's begins with it.
    prefix: String,
    /// That of the constraint at hand.
    name: String,
    kind: &'static str,
    jumps: Vec<Jump>,
    /// Once no more bounds can be found, a sum that lacks one is counted in blocks of about this size.
    block: Option<f64>,
    lack: Option<ModelError>,
}

/// The part of a jump that is taken, which must be none or all of its length.
struct Jump {
    name: String,
    taken: Sum,
    length: f64,
    /// The binary without which none is taken. A function's first piece has none.
    has_begun: Option<Sum>,
}

impl<'e, 'a> Encoder<'e, 'a> {
    pub fn new(model: &Model, extents: &'e mut Extents<'a>, block: Option<f64>) -> Self {
        let mut prefix = String::from("helper_");
        while model.variables.iter().any(|variable| variable.name.starts_with(&prefix)) {
            prefix.push('_');
        }
        let model = Model { general_constraints: Vec::new(), ..model.clone() };
        Self { model, extents, prefix, name: String::new(), kind: "", jumps: Vec::new(), block, lack: None }
    }

    /// The rows for jumps come last, and are no part of the model's name in a checkpoint. So one that was made without
    /// them still opens.
    pub fn finish(mut self) -> Reformulated<'static> {
        let checkpoint_name = (!self.jumps.is_empty()).then(|| self.model.fingerprint());
        for Jump { name, taken, length, has_begun } in std::mem::take(&mut self.jumps) {
            self.name = name;
            let is_taken = has_begun.unwrap_or_else(|| self.binary());
            self.row(0.0, &taken.plus(-length, &is_taken), 0.0);
        }
        Reformulated { model: Cow::Owned(self.model), checkpoint_name, lack: self.lack }
    }

    pub fn add(&mut self, general: &GeneralConstraint) -> Result<(), ModelError> {
        self.name.clone_from(&general.name);
        self.kind = general.rule.kind();
        self.add_rule(&general.rule).map_err(|lack| self.needs_bound(lack))
    }

    fn needs_bound(&self, Unbounded { column, is_above }: Unbounded) -> ModelError {
        ModelError::NeedsBound {
            kind: self.kind,
            owner: self.name.clone(),
            side: if is_above { "an upper" } else { "a lower" },
            variable: self.model.variables[column].name.clone(),
        }
    }

    fn add_rule(&mut self, rule: &Rule) -> Result<(), Unbounded> {
        match *rule {
            Rule::Sos1(ref members) => self.ordered_set(members, 1),
            Rule::Sos2(ref members) => self.ordered_set(members, 2),
            Rule::SemiContinuous { variable, lower, upper } => self.semi_continuous(variable, (lower, upper)),
            Rule::Indicator(ref own) => self.within(&own.terms, (own.lower, own.upper), &switched(own, own.value)),
            Rule::OnlyIf(ref own) => self.only_if(own),
            Rule::Max { result, ref operands, constant } => self.extremum(1.0, result, operands, constant),
            Rule::Min { result, ref operands, constant } => self.extremum(-1.0, result, operands, constant),
            Rule::Abs { result, argument } => {
                self.maximum(&Sum::of(result), &[Sum::of(argument), Sum::of(argument).times(-1.0)])
            }
            Rule::Piecewise { result, argument, ref points } => self.piecewise(result, argument, points),
        }
    }

    fn helper(&mut self, variable: Variable) -> Sum {
        let name = format!("{}{}", self.prefix, self.model.variables.len());
        Sum::of(self.model.add_variable(Variable { name, ..variable }))
    }

    fn binary(&mut self) -> Sum {
        self.helper(Variable::binary(""))
    }

    /// For each of so many cases, a sum that is 1 if it is chosen, and otherwise 0.
    fn cases(&mut self, count: usize) -> Vec<Sum> {
        match count {
            1 => vec![Sum::constant(1.0)],
            2 => {
                let second = self.binary();
                vec![Sum::constant(1.0).plus(-1.0, &second), second]
            }
            _ => {
                let cases: Vec<Sum> = (0..count).map(|_| self.binary()).collect();
                self.row(1.0, &Sum::total(cases.clone()), 1.0);
                cases
            }
        }
    }

    fn row(&mut self, lower: f64, Sum(terms, constant): &Sum, upper: f64) {
        self.model.constraints.push(Constraint::new(
            &self.name,
            lower - constant,
            merged_terms(terms),
            upper - constant,
        ));
    }

    fn greatest(&mut self, sum: &Sum) -> Result<f64, Unbounded> {
        Ok(rounded_up(self.extents.greatest(&sum.0)? + sum.1))
    }

    fn least(&mut self, column: usize) -> Result<f64, Unbounded> {
        Ok(-self.greatest(&Sum::of(column).times(-1.0))?)
    }

    /// `sum <= 0` if the case is chosen, and `sum <= most` anyway. The row is needed even if `most` is not positive,
    /// because that bound may have come from this very constraint.
    fn not_positive(&mut self, sum: &Sum, most: Result<f64, Unbounded>, case: &Sum) -> Result<(), Unbounded> {
        let most = match most {
            Ok(most) => most,
            Err(lack) => return self.not_positive_by_branching(sum, lack, case),
        };
        let mut allowance = Sum::constant(1.0).plus(-1.0, case).times(most.max(0.0));
        // Added to a large constant, the sum's own would lose its digits.
        if (sum.1 - allowance.1 + allowance.1 - sum.1).abs() > ROUNDING * sum.1.abs() {
            let excess = self.helper(Variable::continuous("", 0.0, NONE));
            self.row(0.0, &allowance.plus(-1.0, &excess), NONE);
            allowance = excess;
        }
        self.row(-NONE, &sum.plus(-1.0, &allowance), 0.0);
        Ok(())
    }

    /// The same with no bound. The sum is at most some whole blocks, and either their number is 0 or the case is not chosen.
    fn not_positive_by_branching(&mut self, sum: &Sum, lack: Unbounded, case: &Sum) -> Result<(), Unbounded> {
        let block = self.block.ok_or(lack)? * sum.0.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        let (is_chosen, blocks) = (self.binary(), self.helper(Variable::integer("", 0.0, NONE)));
        self.row(0.0, &is_chosen.plus(-1.0, case), 0.0);
        self.row(-NONE, &sum.plus(-rounded_up(block.max(sum.1.abs())), &blocks), 0.0);
        // Otherwise each solution that needs no block would be searched for twice.
        self.row(1.0, &is_chosen.plus(1.0, &blocks), NONE);
        self.model.add_general(self.name.clone(), Rule::Sos1(vec![is_chosen.0[0].0, blocks.0[0].0]));
        self.lack = self.lack.take().or_else(|| Some(self.needs_bound(lack)));
        Ok(())
    }

    fn semi_continuous(&mut self, column: usize, (lower, upper): (f64, f64)) -> Result<(), Unbounded> {
        let (least, greatest) = (self.least(column), self.greatest(&Sum::of(column)));
        let is_on = self.binary();
        if let (Ok(least), Ok(greatest)) = (least, greatest) {
            self.scaled_bounds(column, (lower.max(least), upper.min(greatest)), &is_on);
            return Ok(());
        }
        for (sign, stated, known) in [(1.0, upper, greatest), (-1.0, -lower, least.map(|least| -least))] {
            let signed = Sum::of(column).times(sign);
            match known
                .map(|known| known.min(stated))
                .or_else(|lack| if stated < NONE { Ok(stated) } else { Err(lack) })
            {
                Ok(bound) => self.row(-NONE, &signed.plus(-bound, &is_on), 0.0),
                Err(lack) => self.not_positive_by_branching(&signed, lack, &Sum::constant(1.0).plus(-1.0, &is_on))?,
            }
        }
        Ok(())
    }

    /// The bounds hold if the case is chosen.
    fn within(&mut self, terms: &[(usize, f64)], (lower, upper): (f64, f64), case: &Sum) -> Result<(), Unbounded> {
        for (sign, side) in [(1.0, upper), (-1.0, lower)].into_iter().filter(|side| side.1.is_finite()) {
            let excess = Sum(terms.into(), -side).times(sign);
            let most = self.greatest(&excess);
            self.not_positive(&excess, most, case)?;
        }
        Ok(())
    }

    /// The variable is within these bounds if the case is chosen, and otherwise 0.
    fn scaled_bounds(&mut self, column: usize, (lower, upper): (f64, f64), case: &Sum) {
        let own = &self.model.variables[column];
        let [has_lower, has_upper] = [lower == 0.0 && own.lower >= 0.0, upper == 0.0 && own.upper <= 0.0];
        if !has_lower {
            self.row(0.0, &Sum::of(column).plus(-lower, case), NONE);
        }
        if !has_upper {
            self.row(-NONE, &Sum::of(column).plus(-upper, case), 0.0);
        }
    }

    /// A case for each run of `width` neighbours.
    fn ordered_set(&mut self, members: &[usize], width: usize) -> Result<(), Unbounded> {
        if members.len() <= width {
            return Ok(());
        }
        if width == 1 && members.iter().all(|&member| self.model.variables[member].is_binary()) {
            self.row(-NONE, &Sum::total(members.iter().copied().map(Sum::of)), 1.0);
            return Ok(());
        }
        let runs = self.cases(members.len() - width + 1);
        for (place, &member) in members.iter().enumerate() {
            let own_runs = &runs[(place + 1).saturating_sub(width)..runs.len().min(place + 1)];
            let is_on = Sum::total(own_runs.iter().cloned());
            match (self.least(member), self.greatest(&Sum::of(member))) {
                (Ok(least), Ok(greatest)) => self.scaled_bounds(member, (least, greatest), &is_on),
                _ => {
                    let own = &self.model.variables[member];
                    let sides = (if own.lower < 0.0 { 0.0 } else { -NONE }, if own.upper > 0.0 { 0.0 } else { NONE });
                    self.within(&[(member, 1.0)], sides, &Sum::constant(1.0).plus(-1.0, &is_on))?;
                }
            }
        }
        Ok(())
    }

    /// While the switch has its other value, the sum is a whole step or more outside its bounds.
    fn only_if(&mut self, own: &Condition) -> Result<(), Unbounded> {
        let is_off = switched(own, !own.value);
        let [below, above] = [(-NONE, own.lower.ceil() - 1.0), (own.upper.floor() + 1.0, NONE)];
        match (own.lower.is_finite(), own.upper.is_finite()) {
            (true, true) => {
                let is_above = self.binary();
                self.row(-NONE, &is_above.plus(-1.0, &is_off), 0.0);
                self.within(&own.terms, below, &is_off.plus(-1.0, &is_above))?;
                self.within(&own.terms, above, &is_above)
            }
            (true, false) => self.within(&own.terms, below, &is_off),
            (false, true) => self.within(&own.terms, above, &is_off),
            (false, false) => {
                self.row(0.0, &is_off, 0.0);
                Ok(())
            }
        }
    }

    fn extremum(
        &mut self,
        sign: f64,
        result: usize,
        operands: &[usize],
        constant: Option<f64>,
    ) -> Result<(), Unbounded> {
        let all = operands.iter().copied().map(Sum::of).chain(constant.map(Sum::constant));
        let (result, signed): (Sum, Vec<Sum>) = (Sum::of(result).times(sign), all.map(|own| own.times(sign)).collect());
        if constant.is_some() || operands.iter().any(|&column| !self.model.variables[column].is_binary()) {
            return self.maximum(&result, &signed);
        }
        // Among binaries it is an `or`, or an `and`, and they are their own cases.
        signed.iter().for_each(|operand| self.row(0.0, &result.plus(-1.0, operand), NONE));
        let (all_but_one, own_side) = if sign > 0.0 { (0.0, 1.0) } else { (operands.len() as f64 - 1.0, 0.0) };
        self.row(-NONE, &result, own_side);
        self.row(-NONE, &result.plus(-1.0, &Sum::total(signed)), all_but_one);
        Ok(())
    }

    /// The result is at least each operand, and at most the chosen one.
    fn maximum(&mut self, result: &Sum, operands: &[Sum]) -> Result<(), Unbounded> {
        /// With more operands, it would take long to compare each pair.
        const MOST_COMPARED: usize = 20;
        for (operand, case) in operands.iter().zip(self.cases(operands.len())) {
            let excess = result.plus(-1.0, operand);
            self.row(0.0, &excess, NONE);
            let mut most = self.greatest(&excess);
            if operands.len() <= MOST_COMPARED || most.is_err() {
                let by_pairs = operands.iter().try_fold(0.0, |most, other| {
                    self.greatest(&other.plus(-1.0, operand)).map(|difference| difference.max(most))
                });
                most = most.map_or(by_pairs, |most| Ok(by_pairs.map_or(most, |other| other.min(most))));
            }
            self.not_positive(&excess, most, &case)?;
        }
        Ok(())
    }

    /// The incremental form: some of each piece is taken, and a piece begins only once the one before it is whole.
    /// Lengths count outwards from the point nearest to 0, so that a far bound on the argument takes no digits from it.
    fn piecewise(&mut self, result: usize, argument: usize, points: &[(f64, f64)]) -> Result<(), Unbounded> {
        let mut points = covering(points, (self.least(argument)?, self.greatest(&Sum::of(argument))?));
        points.dedup();
        let origin = (0..points.len()).min_by(|&a, &b| points[a].0.abs().total_cmp(&points[b].0.abs())).unwrap_or(0);
        let (mut xs, mut ys) = (vec![Sum::constant(points[origin].0)], vec![Sum::constant(points[origin].1)]);
        let mut before: Option<(Sum, f64)> = None;
        for (index, pair) in points.windows(2).enumerate() {
            let (run, rise) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
            let length = if run > 0.0 { run } else { rise.abs() };
            let step =
                self.helper(Variable::continuous("", 0.0, length)).times(if index < origin { -1.0 } else { 1.0 });
            xs.push(step.times(run / length));
            ys.push(step.times(rise / length));
            let taken = Sum(step.0, if index < origin { length } else { 0.0 });
            let has_begun = before.replace((taken.clone(), length)).map(|(earlier, its_length)| {
                let has_begun = self.binary();
                self.row(0.0, &earlier.plus(-its_length, &has_begun), NONE);
                self.row(-NONE, &taken.plus(-length, &has_begun), 0.0);
                has_begun
            });
            if run == 0.0 {
                self.jumps.push(Jump { name: self.name.clone(), taken, length, has_begun });
            }
        }
        for (column, parts) in [(argument, xs), (result, ys)] {
            self.row(0.0, &Sum::of(column).plus(-1.0, &Sum::total(parts)), 0.0);
        }
        Ok(())
    }
}

/// 1 if the switch has this value, and otherwise 0.
fn switched(own: &Condition, value: bool) -> Sum {
    if value { Sum::of(own.switch) } else { Sum::constant(1.0).plus(-1.0, &Sum::of(own.switch)) }
}

/// The points of the pieces that meet an interval, with the end pieces drawn out to cover it.
fn covering(points: &[(f64, f64)], (lower, upper): (f64, f64)) -> Vec<(f64, f64)> {
    let first = points.partition_point(|point| point.0 < lower).saturating_sub(1).min(points.len() - 2);
    let last = points.partition_point(|point| point.0 <= upper).clamp(first + 1, points.len() - 1);
    let mut kept = points[first..=last].to_vec();
    let count = kept.len();
    for (end, inner, bound) in [(0, 1, lower), (count - 1, count - 2, upper)] {
        let (run, rise) = (kept[end].0 - kept[inner].0, kept[end].1 - kept[inner].1);
        if run != 0.0 && (bound - kept[end].0) / run > 0.0 {
            kept[end] = (bound, kept[end].1 + (bound - kept[end].0) / run * rise);
        }
    }
    kept
}
