//! Saying which part of a request did nothing, and what the user probably wanted.

use tintpaint_scalar::{Chain, Filter, Hsv, Replace, Swap};

use crate::notes::Notes;
use crate::terms::{
    COLOR_MODELS, DUOTONE, FILL, ONLY_RANGES, RAW_PALETTE, REPLACE, SWAP, TINT, TINT_LUMA,
    TOLERANCE, WITHIN,
};
use crate::{Color, NoteCode};

/// Why `chain` may have changed no pixel, with the fix.
pub(crate) fn for_no_change(chain: &Chain, masked: bool) -> String {
    let (coverage, filters) = (chain.coverage(), chain.filters());
    let advice = match filters.iter().find_map(for_idle_filter) {
        _ if filters.is_empty() => "no filter has an amount that does anything".into(),
        _ if coverage.has_ranges() => {
            format!("widen {ONLY_RANGES}; {COLOR_MODELS} shows a colour's numbers")
        }
        Some(advice) => advice,
        None if !coverage.kept.is_empty() => "the colours are kept, or are already as asked".into(),
        None => "the colours are already as asked, or the amount is too small to show".into(),
    };
    format!("{advice}{}", if masked { ", and check where the mask lies" } else { "" })
}

/// For the filters that leave some colours alone.
fn for_idle_filter(filter: &Filter) -> Option<String> {
    Some(match filter {
        Filter::Replace(_) => format!(
            "{REPLACE} finds pixels by the old colour's hue, so check that colour or raise {TOLERANCE}"
        ),
        Filter::Swap(_) => format!(
            "{SWAP} finds exact colours, so add {WITHIN}, or take the old colour from {RAW_PALETTE}"
        ),
        Filter::Saturate(_) => {
            format!("greys have no saturation to scale, so use {TINT} or {FILL}")
        }
        Filter::Tint(_) => {
            format!(
                "a tint leaves black and its own shades as they are; for black icons, use {FILL}"
            )
        }
        Filter::TintLuma(_) => {
            format!("{TINT_LUMA} leaves black and white as they are, so use {FILL} or {DUOTONE}")
        }
        Filter::ShiftHue(_) => format!("greys have no hue to shift, so use {TINT} or {FILL}"),
        _ => return None,
    })
}

/// Notes each pair that can never be the nearest, because an earlier one has its hue.
pub(crate) fn note_shadowed_pairs(Replace { pairs, .. }: &Replace, notes: &mut Notes) {
    // The kernels' `f32` hues are coarser than the rounding that parts equal hues in `f64`.
    const STEPS_PER_DEGREE: f64 = 1e4;
    // The hues of 8-bit colours are fractions of less than 256ths, so none lies between two steps.
    const NEARLY_HALF: f64 = 257.0 / 512.0;
    let mut firsts = Firsts::new(pairs.len());
    for (index, (from, to)) in pairs.iter().enumerate() {
        let Some(hue) = Hsv::from(from.rgb()).hue else { continue };
        let step = (hue.degrees() * STEPS_PER_DEGREE + NEARLY_HALF) as u32;
        let first = &pairs[firsts.with(step, index)];
        if *first != (*from, *to) {
            let [from, other] = [from, &first.0].map(|paint| Color::from(paint.rgb()));
            let words = format!(
                "ignored {REPLACE} {from}, as {REPLACE} goes by hue and {other} has the same one; \
                 for exact colours, use {SWAP}"
            );
            notes.add(NoteCode::ReplaceIgnored, words);
        }
    }
}

/// Notes each pair whose old colour an earlier one takes elsewhere.
pub(crate) fn note_repeated_pairs(Swap { pairs, .. }: &Swap, notes: &mut Notes) {
    let mut firsts = Firsts::new(pairs.len());
    for (index, (from, to)) in pairs.iter().enumerate() {
        let [r, g, b] = from.rgb().to_u8();
        let first = &pairs[firsts.with(u32::from_le_bytes([r, g, b, 0]), index)].1;
        if first != to {
            let [from, to, first] = [from, to, first].map(|paint| Color::from(paint.rgb()));
            let swap = SWAP.with(&[&from, &to]);
            let words = format!("ignored {swap}, as an earlier pair makes that colour {first}");
            notes.add(NoteCode::OptionUnused, words);
        }
    }
}

/// The first index that had each key. The npm package has no room for a `HashMap`.
struct Firsts(Vec<Option<(u32, usize)>>);

impl Firsts {
    fn new(keys: usize) -> Self {
        Self(vec![None; 2 * keys])
    }

    fn with(&mut self, key: u32, index: usize) -> usize {
        // Fibonacci hashing, and then the next slot until one is free or has the key.
        let hash = u64::from(key.wrapping_mul(0x9E37_79B9));
        let (len, mut slot) = (self.0.len(), ((hash * self.0.len() as u64) >> 32) as usize);
        loop {
            match *self.0[slot].get_or_insert((key, index)) {
                (own, first) if own == key => return first,
                _ => slot = (slot + 1) % len,
            }
        }
    }
}
