//! A perfect hash of up to sixteen colours, which is all that one vector lookup can hold.
//!
//! It is a tabulation hash: a colour's slot is the XOR of six table entries, one for each of its
//! nibbles. So each colour is a linear equation in the entries, and Gaussian elimination gives it a
//! slot of its own.

pub(super) const SLOTS: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Group {
    /// For each channel, the entries for its low nibble and for its high one.
    pub(super) entries: [[[u8; SLOTS]; 2]; 3],
    /// For each channel, the old code in each slot.
    pub(super) old: [[u8; SLOTS]; 3],
    /// The same for the bits that a swap flips. An empty slot flips none.
    pub(super) flips: [[u8; SLOTS]; 3],
}

/// A bit for each of the 96 entries that a colour's slot depends on, and that slot.
struct Equation {
    terms: u128,
    slot: u8,
}

impl Group {
    /// Takes as many of `pairs` as fit, and one at least. Their old colours must differ.
    pub(super) fn take(pairs: &mut Vec<[[u8; 3]; 2]>) -> Self {
        let (mut group, mut taken, mut equations) = (Self::default(), 0u16, Vec::<Equation>::new());
        pairs.retain(|&[old, new]| {
            let places = old.into_iter().flat_map(|code| [code & 15, code >> 4]).zip(0..);
            let mut terms =
                places.fold(0, |terms, (nibble, table)| terms | 1u128 << (16 * table + nibble));
            let mut known = 0;
            for earlier in &equations {
                if terms >> earlier.terms.trailing_zeros() & 1 == 1 {
                    (terms, known) = (terms ^ earlier.terms, known ^ earlier.slot);
                }
            }
            // With no term left, the earlier colours have decided where this one goes.
            let slot = if terms == 0 { known } else { taken.trailing_ones() as u8 };
            if usize::from(slot) == SLOTS || taken >> slot & 1 == 1 {
                return true;
            }
            taken |= 1 << slot;
            equations.extend((terms != 0).then_some(Equation { terms, slot: slot ^ known }));
            for i in 0..3 {
                group.old[i][usize::from(slot)] = old[i];
                group.flips[i][usize::from(slot)] = old[i] ^ new[i];
            }
            false
        });
        let entries = group.entries.as_flattened_mut().as_flattened_mut();
        for Equation { terms, slot } in equations.into_iter().rev() {
            let others = (0..entries.len()).filter(|at| terms >> at & 1 == 1);
            entries[terms.trailing_zeros() as usize] =
                others.fold(slot, |sum, at| sum ^ entries[at]);
        }
        group
    }

    /// For each channel and code, a bit for each slot that has it. That is quicker without vectors.
    pub(super) fn slots_by_code(&self) -> [[u16; 256]; 3] {
        let mut slots = [[0; 256]; 3];
        for slot in (0..SLOTS).filter(|&slot| self.flips.iter().any(|flips| flips[slot] != 0)) {
            (0..3).for_each(|i| slots[i][usize::from(self.old[i][slot])] |= 1 << slot);
        }
        slots
    }
}
