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
    const SAME_DEGREES: f64 = 1e-4;
    for (index, (from, to)) in pairs.iter().enumerate() {
        let hue = Hsv::from(from.rgb()).hue;
        let earlier = pairs[..index].iter().find(|(other, _)| {
            let hues = hue.zip(Hsv::from(other.rgb()).hue);
            hues.is_some_and(|(hue, other)| (hue.degrees() - other.degrees()).abs() < SAME_DEGREES)
        });
        if let Some((other, _)) = earlier.filter(|&pair| *pair != (*from, *to)) {
            let [from, other] = [from, other].map(|paint| Color::from(paint.rgb()));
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
    let olds = Vec::from_iter(pairs.iter().map(|(from, _)| from.rgb().to_u8()));
    for ((from, to), old) in pairs.iter().zip(&olds) {
        let first = olds.iter().position(|other| other == old).map_or(to, |index| &pairs[index].1);
        if first != to {
            let [from, to, first] = [from, to, first].map(|paint| Color::from(paint.rgb()));
            let swap = SWAP.with(&[&from, &to]);
            let words = format!("ignored {swap}, as an earlier pair makes that colour {first}");
            notes.add(NoteCode::OptionUnused, words);
        }
    }
}
