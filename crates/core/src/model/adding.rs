//! How general constraints are added to a model.

use super::{GeneralConstraint, Model, Rule};

impl Model {
    /// Appends a general constraint. As in Gurobi, the switch of an indicator becomes binary.
    pub fn add_general(&mut self, name: impl Into<String>, rule: Rule) {
        if let Rule::Indicator(condition) | Rule::OnlyIf(condition) = &rule {
            self.make_binary(condition.switch);
        }
        self.general_constraints.push(GeneralConstraint { name: name.into(), rule });
    }

    /// Gurobi's `AND` if `needs_all`, and otherwise its `OR`. All the variables become binary.
    pub fn add_logical(&mut self, name: impl Into<String>, result: usize, operands: Vec<usize>, needs_all: bool) {
        operands.iter().chain([&result]).for_each(|&column| self.make_binary(column));
        let constant = operands.is_empty().then_some(needs_all.into());
        let rule =
            if needs_all { Rule::Min { result, operands, constant } } else { Rule::Max { result, operands, constant } };
        self.add_general(name, rule);
    }

    /// Lets a variable be 0, beside the values between its present bounds. An integer one becomes semi-integer.
    pub fn make_semi_continuous(&mut self, variable: usize) {
        let Some(own) = self.variables.get_mut(variable) else { return };
        let (name, lower, upper) = (own.name.clone(), own.lower, own.upper);
        if lower > upper {
            (own.lower, own.upper) = (0.0, 0.0);
        } else if lower > 0.0 || upper < 0.0 {
            (own.lower, own.upper) = (lower.min(0.0), upper.max(0.0));
            self.add_general(name, Rule::SemiContinuous { variable, lower, upper });
        }
    }

    fn make_binary(&mut self, column: usize) {
        if let Some(own) = self.variables.get_mut(column) {
            (own.lower, own.upper, own.integer) = (own.lower.max(0.0), own.upper.min(1.0), true);
        }
    }
}
