//! Saying which part of a request did nothing, and what the user probably wanted.

use std::collections::HashMap;

use tintpaint_scalar::{Chain, Filter, Hsv, Replace, Swap};

use crate::notes::Notes;
use crate::{Color, NoteCode};

/// Why `chain` may have changed no pixel, with the fix.
pub(crate) fn for_no_change(chain: &Chain, masked: bool) -> String {
    let (coverage, filters) = (chain.coverage(), chain.filters());
    let likeliest = filters.iter().find_map(|filter| match filter {
        Filter::Replace(_) => {
            Some("--replace finds pixels by FROM's hue, so check that colour or raise --tolerance")
        }
        Filter::Swap(_) => Some("--swap finds exact colours, so add --within, or take FROM from `tintpaint palette --raw-colors`"),
        Filter::Saturate(_) => Some("greys have no saturation to scale, so use --tint or --fill"),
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
        _ if coverage.has_ranges() => {
            "widen the --only ranges; `tintpaint color` shows a colour's numbers"
        }
        Some(advice) => advice,
        None if !coverage.kept.is_empty() => "the colours are kept, or are already as asked",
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
                 for exact colours, use --swap"
            );
            notes.add(NoteCode::ReplaceIgnored, words);
        }
    }
}

/// Notes each pair whose old colour an earlier one takes elsewhere.
pub(crate) fn note_repeated_pairs(Swap { pairs, .. }: &Swap, notes: &mut Notes) {
    let mut firsts = HashMap::new();
    for (from, to) in pairs {
        let first = *firsts.entry(from.rgb().to_u8()).or_insert(to);
        if first != to {
            let [from, to, first] = [from, to, first].map(|paint| Color::from(paint.rgb()));
            let words =
                format!("ignored --swap {from} {to}, as an earlier pair makes that colour {first}");
            notes.add(NoteCode::OptionUnused, words);
        }
    }
}
