//! The closed forms of the float kernels, in fixed point.
//!
//! Products round down, so each kernel adds a little over one half before its fraction is cut off,
//! and exact halves go up. Beyond rounding, each is within 0.05 of a code; the accuracy tests pin it.

use tintpaint_scalar::Paint;

use super::fixed::{Factor, scale, to_fixed, to_floats};
use super::kernel::{WordKernel, Words, bars};
use crate::closed_form::{luma_leans, replacement, sextants};
use crate::floats::hexcone::{HueFalloff, nearness};
use crate::lanes::{Bits, Floats, Lanes, per_channel, transpose};

/// Hue in sextants times chroma, signed.
#[inline(always)]
fn arc<B: Bits>([r, g, b]: [B; 3], [_, whiteness, chroma]: [B; 3]) -> B {
    let (distance, clockwise) = (chroma.sub16(r).add16(g).add16(b).sub16(whiteness), b.above16(g));
    (distance ^ clockwise).sub16(clockwise)
}

/// Luma is exact in hundredths of a code.
const LUMA_WHITE: u16 = 25500;

#[inline(always)]
fn luma<L: Lanes>(lanes: L, [r, g, b]: Words<L>) -> L::Bits {
    r.mul_low16(lanes.splat_words(30))
        .add16(g.mul_low16(lanes.splat_words(59)))
        .add16(b.mul_low16(lanes.splat_words(11)))
}

/// A signed factor below 1 in size, for one multiply.
#[derive(Clone, Copy, Debug)]
struct Slope {
    size: u16,
    /// All ones if negative.
    sign: u16,
}

impl Slope {
    fn new(factor: f64) -> Self {
        Self {
            size: (factor.abs() * 65536.0).round() as u16,
            sign: if factor < 0.0 { u16::MAX } else { 0 },
        }
    }

    /// Rounds down for either sign: inverting the bits negates and takes away one.
    #[inline(always)]
    fn times<L: Lanes>(self, lanes: L, words: L::Bits) -> L::Bits {
        words.mul_high16(lanes.splat_words(self.size)) ^ lanes.splat_words(self.sign)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Duotone {
    dark: [u16; 3],
    rise: [Slope; 3],
}

impl Duotone {
    pub(super) fn new(dark: &Paint, light: &Paint) -> Self {
        let (dark, light) = (dark.rgb().to_array(), light.rgb().to_array());
        let per_double_luma = f64::from(to_fixed(1.0, Self::FRACTION)) / f64::from(2 * LUMA_WHITE);
        Self {
            dark: dark.map(|level| to_fixed(level, Self::FRACTION) + 64 + 2),
            rise: per_channel!(|i| Slope::new((light[i] - dark[i]) * per_double_luma)),
        }
    }
}

impl WordKernel for Duotone {
    const FRACTION: u32 = 7;

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, _: Words<L>) -> Words<L> {
        let double_luma = luma(lanes, codes).shl16(1);
        per_channel!(|i| self.rise[i]
            .times(lanes, double_luma)
            .add16(lanes.splat_words(self.dark[i])))
    }
}

/// The paint's share rises with luma up to a knee, where a channel reaches white, and then falls.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TintLuma {
    knee: u16,
    rising: Factor,
    falling: Factor,
    /// Each channel's distance from grey at the knee.
    peaks: [Slope; 3],
}

impl TintLuma {
    /// The share at the knee, just short of overflow.
    const FULL_SHARE: f64 = 65000.0;

    pub(super) fn new(paint: &Paint) -> Self {
        let (leans, headroom) = luma_leans(paint);
        let (knee, white) = (headroom / (1.0 + headroom), f64::from(LUMA_WHITE));
        let slope = |width: f64| Factor::new(Self::FULL_SHARE / (white * width).max(1.0));
        let per_share = f64::from(to_fixed(1.0, Self::FRACTION)) / Self::FULL_SHARE;
        Self {
            knee: (knee * white) as u16,
            rising: slope(knee),
            falling: slope(1.0 - knee),
            peaks: leans.map(|lean| Slope::new(lean * knee * per_share)),
        }
    }
}

impl WordKernel for TintLuma {
    const FRACTION: u32 = 7;

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, _: Words<L>) -> Words<L> {
        let luma = luma(lanes, codes);
        let past_knee = luma.above16(lanes.splat_words(self.knee));
        let (rising, falling) = (self.rising.splat(lanes), self.falling.splat(lanes));
        let from_end = past_knee.select8(lanes.splat_words(LUMA_WHITE).sub16(luma), luma);
        let share = scale(
            from_end,
            [past_knee.select8(falling[0], rising[0]), past_knee.select8(falling[1], rising[1])],
        );
        // 2 · 41943 / 2^16 is 128 / 100.
        let grey =
            luma.shl16(1).mul_high16(lanes.splat_words(41943)).add16(lanes.splat_words(64 + 3));
        per_channel!(|i| grey.add16(self.peaks[i].times(lanes, share)))
    }
}

/// Six times the chroma must fit a signed word, which leaves four bits for the fraction. The shift
/// is the only product, and is rounded to nearest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShiftHue {
    /// The part of the shift below a sextant, in 2^-16.
    part: u16,
    /// The whole sextants less each channel's own hue, from −3 to 2, times 16.
    wholes: [u16; 3],
}

impl ShiftHue {
    pub(super) fn new(degrees: f64) -> Self {
        let fixed = (sextants(degrees) * 65536.0).round() as i32;
        Self {
            part: fixed as u16,
            wholes: [0, 2, 4]
                .map(|own| (16 * (((fixed >> 16) - own + 3).rem_euclid(6) - 3)) as u16),
        }
    }
}

impl WordKernel for ShiftHue {
    const FRACTION: u32 = 4;

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Words<L>> {
        let bars @ [_, whiteness, chroma] = bars(codes);
        let part = chroma
            .shl16(8)
            .mul_high16(lanes.splat_words(self.part))
            .add16(lanes.splat_words(8))
            .shr16(4);
        Some([arc(codes, bars).shl16(4).add16(part), whiteness, chroma])
    }

    #[inline(always)]
    fn finish<L: Lanes>(
        self,
        lanes: L,
        _: Words<L>,
        [arc, whiteness, chroma]: Words<L>,
    ) -> Words<L> {
        let span = chroma.shl16(4);
        let (half_turn, floor) = (
            chroma.mul_low16(lanes.splat_words(3 * 16)),
            whiteness.shl16(4).add16(lanes.splat_words(8)),
        );
        per_channel!(|i| {
            let from_opposite = arc
                .add16(chroma.mul_low16(lanes.splat_words(self.wholes[i])))
                .abs16()
                .sub16(half_turn)
                .abs16();
            floor.add16(from_opposite.sub_saturating16(span).min16(span))
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Replace {
    hue: f32,
    falloff: HueFalloff,
    /// The hue and the falloff's edge in sixteenths of a sextant, erring toward "in range".
    rough_hue: u16,
    rough_edge: u16,
    gains: [Factor; 3],
    /// The chroma past which each channel is clamped anyway, which keeps the product in a word.
    limits: [u16; 3],
}

impl Replace {
    /// `None` for several pairs, or for an old paint so dull that the gains would overflow.
    pub(super) fn new(replace: &tintpaint_scalar::Replace) -> Option<Self> {
        let [(from, to)] = &replace.pairs[..] else { return None };
        let (hue, gains) = replacement(from, to);
        let edge = 3.0 - (replace.tolerance + replace.feather) / 60.0;
        gains.iter().all(|gain| gain.abs() < 250.0).then(|| Self {
            hue: hue as f32,
            falloff: HueFalloff::new(replace.tolerance, replace.feather),
            rough_hue: (16.0 * hue).round() as i16 as u16,
            rough_edge: (16.0 * edge - 0.6).floor() as i16 as u16,
            gains: gains.map(|gain| Factor::new(64.0 * gain)),
            limits: gains.map(|gain| (255.0 / gain.abs()).ceil().min(255.0) as u16),
        })
    }
}

impl WordKernel for Replace {
    const FRACTION: u32 = 6;

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Words<L>> {
        let bars @ [_, _, chroma] = bars(codes);
        let arc = arc(codes, bars);
        // Most of a picture is usually far from the old hue, and that needs no division to see.
        let apart = arc.shl16(4).sub16(chroma.mul_low16(lanes.splat_words(self.rough_hue))).abs16();
        let near = apart.sub16(chroma.mul_low16(lanes.splat_words(3 * 16))).abs16();
        if !near.above16(chroma.mul_low16(lanes.splat_words(self.rough_edge))).any() {
            return None;
        }

        let (arcs, chromas) =
            (to_floats(lanes, arc), to_floats(lanes, chroma.max16(lanes.splat_words(1))));
        Some([(arcs[0] / chromas[0]).as_bits(), (arcs[1] / chromas[1]).as_bits(), chroma])
    }

    #[inline(always)]
    fn finish<L: Lanes>(
        self,
        lanes: L,
        codes: Words<L>,
        [even, odd, chroma]: Words<L>,
    ) -> Words<L> {
        let [weight, _] = transpose(
            lanes,
            [self.weight(lanes, even.as_floats()), self.weight(lanes, odd.as_floats())],
        );
        let [_, whiteness, _] = bars(codes);
        let (floor, white) = (whiteness.shl16(6), lanes.splat_words(255 << 6));
        per_channel!(|i| {
            let added =
                scale(chroma.min16(lanes.splat_words(self.limits[i])), self.gains[i].splat(lanes));
            let swapped = added.min16(white.sub16(floor)).add16(floor).max16(lanes.splat_words(0));
            let old = codes[i].shl16(6);
            old.sub16(old.mul_high16(weight))
                .add16(swapped.mul_high16(weight))
                .add16(lanes.splat_words(32 + 1))
        })
    }
}

impl Replace {
    /// In 2^-16, in each 32-bit lane.
    #[inline(always)]
    fn weight<L: Lanes>(self, lanes: L, hue: L::Floats) -> L::Bits {
        (self.falloff.weight(lanes, nearness(lanes, hue, self.hue)) * lanes.splat(65535.0))
            .truncate()
    }
}
