//! A straight line over the 256 codes, correctly rounded, in 16-bit arithmetic.

use tintpaint_scalar::Rgb;

use crate::lanes::{Bits, Lanes};

/// The map `x ↦ ((x + offset) · slope >> 16) − bias`.
///
/// Rounding `gain · x + lift` at 256 points leaves slack: a whole region of slopes and intercepts
/// gives the same 256 codes, and that region is at least 2/255² wide in slope, so it holds a 16-bit
/// one. The intercept needs 16 fractional bits too, and gets them from `offset · slope`, whose
/// whole part `bias` takes away again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(super) offset: u16,
    pub(super) slope: u16,
    pub(super) bias: u16,
}

impl Line {
    pub(super) const ZERO: Self = Self { offset: 0, slope: 0, bias: 0 };
    pub(super) const IDENTITY: Self = Self { offset: 1, slope: u16::MAX, bias: 0 };

    /// Maps one code in each word.
    #[inline(always)]
    pub(crate) fn apply<L: Lanes>(self, lanes: L, codes: L::Bits) -> L::Bits {
        let moved = codes.add16(lanes.splat_words(self.offset));
        moved.mul_high16(lanes.splat_words(self.slope)).sub16(lanes.splat_words(self.bias))
    }

    /// The line that gives the nearest code to `gain · x + lift` for every code `x`, all on 0..=1.
    pub(super) fn fit(gain: f64, lift: f64) -> Option<Self> {
        let codes: [u8; 256] =
            std::array::from_fn(|x| Rgb::grey(gain * x as f64 / 255.0 + lift).to_u8()[0]);
        let nominal = (gain * 65536.0).round() as i32;
        let nearest_first = (0..=256).flat_map(|step| [nominal - step, nominal + step + 1]);
        nearest_first
            .filter_map(|slope| u16::try_from(slope).ok())
            .find_map(|slope| Self::with_slope(&codes, slope))
    }

    fn with_slope(codes: &[u8; 256], slope: u16) -> Option<Self> {
        // Each code allows 2^16 intercepts, starting at its own floor.
        let floors =
            (0..).zip(codes).map(|(x, &code)| (i32::from(code) << 16) - x * i32::from(slope));
        let (lowest, highest) = floors
            .fold((i32::MAX, i32::MIN), |(low, high), floor| (low.min(floor), high.max(floor)));
        let slack = u16::try_from(lowest + 0xFFFF - highest).ok()?;

        // The products repeat sooner when the slope is even.
        let last_offset = (0xFFFF_u32 >> slope.trailing_zeros()).min(0xFF00) as u16;
        let offset = (0..=last_offset)
            .find(|offset| offset.wrapping_mul(slope).wrapping_sub(highest as u16) <= slack)?;
        let at_zero = ((u32::from(offset) * u32::from(slope)) >> 16) as u16;
        Some(Self { offset, slope, bias: at_zero.wrapping_sub(codes[0].into()) })
    }
}

#[cfg(test)]
mod tests {
    use super::Line;

    /// Checks the fit of `x ↦ (rise · x + lift) / run` against integer arithmetic.
    fn assert_fits(rise: u32, lift: u32, run: u32) {
        let share = |steps: u32| f64::from(steps) / f64::from(run);
        let line = Line::fit(share(rise), share(lift) / 255.0)
            .unwrap_or_else(|| panic!("no line for ({rise} x + {lift}) / {run}"));
        for x in 0..256 {
            let product = ((x + u32::from(line.offset)) * u32::from(line.slope)) >> 16;
            let rounded = (2 * (rise * x + lift) + run) / (2 * run);
            let code = (product as u16).wrapping_sub(line.bias);
            assert_eq!(u32::from(code), rounded, "{rise}/{run} at {x}");
        }
    }

    /// The 256 codes change only where the amount passes a fraction with a denominator up to 510,
    /// and stay the same from one such fraction up to the next. So this is every lone filter.
    #[test]
    fn every_tint_whiten_and_blacken_has_a_line() {
        for run in 1..=510 {
            for rise in 0..=run {
                assert_fits(rise, 0, run);
                assert_fits(rise, 255 * (run - rise), run);
            }
        }
    }
}
