//! Ties a stored result to its model. Results outlive releases, so these bytes must never change.

use super::Model;

impl Model {
    /// 32 hexadecimal digits that identify the variables, rows and objectives, in their order.
    ///
    /// The names of the model and of its rows, and the order of the terms in a row, do not count.
    /// It detects a mix-up, not a forgery.
    pub fn fingerprint(&self) -> String {
        let mut hash = Fnv1a::new();
        hash.count(self.variables.len());
        for variable in &self.variables {
            hash.text(&variable.name);
            hash.numbers([variable.lower, variable.upper, f64::from(variable.integer)]);
        }
        hash.count(self.constraints.len());
        for row in &self.constraints {
            hash.numbers([row.lower, row.upper]);
            hash.terms(&row.terms);
        }
        hash.count(self.objectives.len());
        for objective in &self.objectives {
            hash.text(&objective.name);
            hash.numbers([objective.sense.sign(), objective.constant]);
            hash.terms(&objective.terms);
        }
        let objectives = self.objectives.iter().map(|objective| &objective.products);
        for (sum, products) in objectives.chain(self.constraints.iter().map(|row| &row.products)).enumerate() {
            for &(first, second, value) in crate::model::merged_products(products).iter() {
                [sum, first, second].into_iter().for_each(|index| hash.count(index));
                hash.numbers([value]);
            }
        }
        for general in &self.general_constraints {
            let (variables, numbers) = (general.rule.variables(), general.rule.numbers());
            hash.text(general.rule.kind());
            [variables.len(), numbers.len()].into_iter().chain(variables).for_each(|count| hash.count(count));
            numbers.into_iter().for_each(|number| hash.numbers([number]));
        }
        format!("{:032x}", hash.0)
    }
}

/// The 128-bit FNV-1a hash.
pub(crate) struct Fnv1a(pub u128);

impl Fnv1a {
    pub fn new() -> Self {
        Self(0x6c62272e_07bb0142_62b82175_6295c58d)
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        const PRIME: u128 = (1 << 88) + 0x13b;
        for &byte in bytes {
            self.0 = (self.0 ^ u128::from(byte)).wrapping_mul(PRIME);
        }
    }

    fn count(&mut self, count: usize) {
        self.bytes(&(count as u64).to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.bytes(text.as_bytes());
    }

    pub fn numbers<const N: usize>(&mut self, numbers: [f64; N]) {
        for number in numbers {
            // Adding zero turns -0 into 0.
            self.bytes(&(number + 0.0).to_le_bytes());
        }
    }

    fn terms(&mut self, terms: &[(usize, f64)]) {
        let terms = crate::model::merged_terms(terms);
        self.count(terms.len());
        for (index, value) in terms {
            self.count(index);
            self.numbers([value]);
        }
    }
}
