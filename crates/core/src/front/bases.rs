//! Optimal bases along the front of a linear program, from which a solution that was not kept is a few pivots away.

/// An optimal basis at a vertex of a front of two objectives. It is a hint, which is proven again before it is used.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KeptBasis {
    /// The objectives' values at the vertex.
    pub z: [f64; 2],
    /// The weight of the second objective for which it is optimal, in the solver's own units. It may be infinite.
    pub price: f64,
    /// A letter for each column and row of the presolved program. A number stands for so many that are as in the basis before.
    pub changes: String,
}

impl KeptBasis {
    /// A basis from its parts.
    pub fn new(z: [f64; 2], price: f64, changes: String) -> Self {
        Self { z, price, changes }
    }

    /// `letters` are ASCII, with no digits. `before` is empty for the first basis.
    pub(crate) fn changes_between(before: &[u8], letters: &[u8]) -> String {
        let mut changes = String::new();
        let mut unchanged = 0;
        for (index, &letter) in letters.iter().enumerate() {
            if before.get(index) == Some(&letter) {
                unchanged += 1;
                continue;
            }
            if unchanged > 0 {
                changes += &std::mem::take(&mut unchanged).to_string();
            }
            changes.push(letter.into());
        }
        changes
    }

    /// The letters of the last of these. `None` if the changes do not fit the first.
    pub(crate) fn letters_of_last(bases: &[Self]) -> Option<Vec<u8>> {
        let (first, others) = bases.split_first()?;
        let mut letters = first.changes.clone().into_bytes();
        for basis in others {
            let (mut index, mut unchanged) = (0usize, 0usize);
            for byte in basis.changes.bytes() {
                if byte.is_ascii_digit() {
                    unchanged = unchanged.checked_mul(10)?.checked_add((byte - b'0').into())?;
                } else {
                    index = index.checked_add(std::mem::take(&mut unchanged))?;
                    *letters.get_mut(index)? = byte;
                    index += 1;
                }
            }
        }
        Some(letters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_give_the_letters_back_and_no_text_overflows() {
        let letters: [&[u8]; 4] = [b"", b"BBLLHBLLLLLLLLLLB", b"LBLLHBLLLLLLLLLLH", b"LBBBHBLLLLLLLLLLH"];
        let basis = |changes: String| KeptBasis::new([0.0; 2], 0.0, changes);
        let mut bases: Vec<_> =
            letters.windows(2).map(|pair| basis(KeptBasis::changes_between(pair[0], pair[1]))).collect();
        assert_eq!([&bases[1].changes, &bases[2].changes], ["L15H", "2BB"]);
        assert!((1..4).all(|count| KeptBasis::letters_of_last(&bases[..count]).unwrap() == letters[count]));
        for wrong in ["17B", "99999999999999999999999B"] {
            bases[2] = basis(wrong.into());
            assert_eq!(KeptBasis::letters_of_last(&bases), None);
        }
    }
}
