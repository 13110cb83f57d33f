//! Saying which part of a request did nothing, and what the user probably wanted.

use tintpaint_scalar::{Chain, Filter, Hsv, Replace, Swap};

use super::Recipe;
use crate::pipeline::{Request, Scope};
use crate::{Color, Message, NoteCode, Notes, Vocabulary, message};

impl Recipe {
    /// The steps of the recipe that can do nothing on any image, each with its likely fix.
    ///
    /// A file's [`Report`](crate::Report) has these too.
    pub fn notes(&self) -> Vec<(NoteCode, String)> {
        Notes::from(self).worded(&Vocabulary::RUST).collect()
    }
}

impl From<&Recipe> for Notes {
    fn from(recipe: &Recipe) -> Self {
        let mut notes = Self::default();
        for part in recipe.parts() {
            for note in Recipe::notes_of_part(part).0 {
                notes.add(note.code, part.about(note.message));
            }
        }
        notes
    }
}

impl Recipe {
    fn notes_of_part(recipe: &Self) -> Notes {
        let (mut notes, mut replaces, mut swaps) = (Notes::default(), false, false);
        for filter in &recipe.filters {
            if let Filter::Replace(replace) = filter {
                note_shadowed_pairs(replace, &mut notes);
                replaces = true;
            } else if let Filter::Swap(swap) = filter {
                note_repeated_pairs(swap, &mut notes);
                swaps = true;
            }
        }
        let mut unused = |message| notes.add(NoteCode::OptionUnused, message);
        if recipe.within.is_some() && !swaps {
            unused(message!("{--within} does nothing without {--swap}"));
        }
        let shades = recipe.finish.is_some() || recipe.old_color.is_some();
        if shades && recipe.recolors_to().is_none() {
            unused(message!("{--finish} and {--from} do nothing without {--recolor}"));
        }
        if recipe.tolerance.is_some() && !replaces {
            unused(message!("{--tolerance} does nothing without {--replace}"));
        }
        if recipe.feather.is_some() && !replaces && recipe.coverage.hue.is_none() {
            unused(message!(
                "{--feather} does nothing without {--replace} or {--only-hue}; blur a mask to soften it"
            ));
        }
        let selects = Request::of(recipe, false).is_some_and(|request| request.scope != Scope::All);
        if recipe.prompts.reach.is_some() && !selects {
            unused(message!(
                "{--reach} does nothing without {--product}, {--at}, {--like} or {--not-at}"
            ));
        }
        notes
    }
}

/// Why `chain` may have changed no pixel, with the fix.
pub(crate) fn for_no_change(chain: &Chain, masked: bool) -> Message {
    let (coverage, filters) = (chain.coverage(), chain.filters());
    let advice = match filters.iter().find_map(for_idle_filter) {
        _ if filters.is_empty() => "no filter has an amount that does anything".into(),
        _ if coverage.has_ranges() => {
            message!("widen {--only-*}; {`tintpaint color`} shows a colour's numbers")
        }
        Some(advice) => advice,
        None if !coverage.kept.is_empty() => "the colours are kept, or are already as asked".into(),
        None => "the colours are already as asked, or the amount is too small to show".into(),
    };
    message!("{}{}", advice, if masked { ", and check where the mask lies" } else { "" })
}

/// For the filters that leave some colours alone.
fn for_idle_filter(filter: &Filter) -> Option<Message> {
    Some(match filter {
        Filter::Replace(_) => message!(
            "{--replace} finds pixels by the old colour's hue, so check that colour or raise {--tolerance}"
        ),
        Filter::Swap(_) => message!(
            "{--swap} finds exact colours, so add {--within}, or take the old colour from {`tintpaint palette --exact`}"
        ),
        Filter::Saturate(_) => {
            message!("greys have no saturation to scale, so use {--tint} or {--fill}")
        }
        Filter::Tint(_) => {
            message!(
                "a tint leaves black and its own shades as they are; for black icons, use {--fill}"
            )
        }
        Filter::TintLuma(_) => {
            message!(
                "{--tint-luma} leaves black and white as they are, so use {--fill} or {--duotone}"
            )
        }
        Filter::ShiftHue(_) => message!("greys have no hue to shift, so use {--tint} or {--fill}"),
        _ => return None,
    })
}

/// Notes each pair that can never be the nearest, because an earlier one has its hue.
fn note_shadowed_pairs(Replace { pairs, .. }: &Replace, notes: &mut Notes) {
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
            let words = message!(
                "ignored {--replace} {}, as {--replace} goes by hue and {} has the same one; \
                 for exact colours, use {--swap}",
                from,
                other
            );
            notes.add(NoteCode::ReplaceIgnored, words);
        }
    }
}

/// Notes each pair whose old colour an earlier one takes elsewhere.
fn note_repeated_pairs(Swap { pairs, .. }: &Swap, notes: &mut Notes) {
    let mut firsts = Firsts::new(pairs.len());
    for (index, (from, to)) in pairs.iter().enumerate() {
        let [r, g, b] = from.rgb().to_u8();
        let first = &pairs[firsts.with(u32::from_le_bytes([r, g, b, 0]), index)].1;
        if first != to {
            let [from, to, first] = [from, to, first].map(|paint| Color::from(paint.rgb()));
            let swap = Message::Step("swap", vec![from.to_string(), to.to_string()]);
            let words =
                message!("ignored {}, as an earlier pair makes that colour {}", swap, first);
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
