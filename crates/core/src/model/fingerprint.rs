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

const PRIME: u128 = (1 << 88) + 0x13b;

/// What so many zero bytes in a row multiply a hash by.
const ZEROS: [u128; 9] = {
    let (mut powers, mut count) = ([1; 9], 1);
    while count < powers.len() {
        powers[count] = PRIME.wrapping_pow(count as u32);
        count += 1;
    }
    powers
};

/// The 128-bit FNV-1a hash.
pub(crate) struct Fnv1a(pub u128);

impl Fnv1a {
    pub fn new() -> Self {
        Self(0x6c62272e_07bb0142_62b82175_6295c58d)
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u128::from(byte)).wrapping_mul(PRIME);
        }
    }

    /// Its bytes, the lowest first. An index ends in zeros and a round number begins with them, and those take one step.
    fn word(&mut self, word: u64) {
        let first = word.trailing_zeros() as usize / 8;
        let end = first.max(8 - word.leading_zeros() as usize / 8);
        self.0 = self.0.wrapping_mul(ZEROS[first]);
        self.bytes(&word.to_le_bytes()[first..end]);
        self.0 = self.0.wrapping_mul(ZEROS[8 - end]);
    }

    fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.bytes(text.as_bytes());
    }

    pub fn numbers<const N: usize>(&mut self, numbers: [f64; N]) {
        for number in numbers {
            // Adding zero turns -0 into 0.
            self.word((number + 0.0).to_bits());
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_has_the_hash_of_its_bytes() {
        let (mut by_words, mut by_bytes) = (Fnv1a::new(), Fnv1a::new());
        for nonzero in 0..=u8::MAX {
            let bytes: [u8; 8] = std::array::from_fn(|place| (nonzero >> place & 1) * (1 << place));
            by_words.word(u64::from_le_bytes(bytes));
            by_bytes.bytes(&bytes);
            assert_eq!(by_words.0, by_bytes.0, "{bytes:?}");
        }
    }
}
