//! Saying which part of a request did nothing, and what the user probably wanted.

use tintpaint_scalar::{Chain, Filter, Hsv, Replace};

use crate::notes::Notes;
use crate::{Color, NoteCode};

/// Why `chain` may have changed no pixel, with the fix.
pub(crate) fn for_no_change(chain: &Chain, masked: bool) -> String {
    let (coverage, filters) = (chain.coverage(), chain.filters());
    let has_ranges =
        coverage.hue.is_some() || coverage.saturation.is_some() || coverage.value.is_some();
    let likeliest = filters.iter().find_map(|filter| match filter {
        Filter::Replace(_) => {
            Some("--replace finds pixels by FROM's hue, so check that colour or raise --tolerance")
        }
        Filter::Tint(_) => {
            Some("a tint leaves black and its own shades as they are; for black icons, use --fill")
        }
        Filter::TintLuma(_) => {
            Some("--tint-luma leaves black and white as they are, so use --fill or --duotone")
        }
        Filter::ShiftHue(_) => Some("greys have no hue to shift, so use --tint or --fill"),
        _ => None,
    });
    let advice = match likeliest {
        _ if filters.is_empty() => "no filter has an amount that does anything",
        _ if has_ranges => "widen the --only ranges; `tintpaint color` shows a colour's numbers",
        Some(advice) => advice,
        None => "the colours are already as asked, or the amount is too small to show",
    };
    format!("{advice}{}", if masked { ", and check where the mask lies" } else { "" })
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
                "ignored --replace {from}, as --replace goes by hue and {other} has the same one; \
                 with no --swap for exact colours yet, take each shade in a run of its own with --only-value"
            );
            notes.add(NoteCode::ReplaceIgnored, words);
        }
    }
}
