//! From pixels to each component's samples: colour conversion and downsampling.

use std::ops::Range;

use multiversion::multiversion;

use crate::picture::Bitmap;

/// Makes a plane of `height` rows for each component. Where the `columns` or the `rows` run out,
/// the last is repeated.
pub(super) fn convert(
    bitmap: &Bitmap,
    columns: Range<usize>,
    rows: Range<usize>,
    height: usize,
    planes: &mut [Vec<u8>],
) {
    let (stride, width) = (columns.len(), columns.end.min(bitmap.width) - columns.start);
    planes.iter_mut().for_each(|plane| plane.resize(stride * height, 0));
    for (line, y) in (rows.start..rows.start + height).enumerate() {
        let start = (y.min(rows.end - 1) * bitmap.width + columns.start) * bitmap.pixel.channels;
        let (pixels, at) = (&bitmap.bytes[start..][..width * bitmap.pixel.channels], line * stride);
        match planes {
            [luma, blue, red] => {
                to_ycc(pixels.as_chunks().0, &mut luma[at..], &mut blue[at..], &mut red[at..])
            }
            _ => planes[0][at..at + width].copy_from_slice(pixels),
        }
        for plane in &mut *planes {
            let last = plane[at + width - 1];
            plane[at + width..at + stride].fill(last);
        }
    }
}

/// JFIF's conversion, with eight bits below the point. It is within 0.52 of a code, and exact for greys.
#[multiversion(targets("x86_64+avx2"))]
fn to_ycc(pixels: &[[u8; 3]], luma: &mut [u8], blue: &mut [u8], red: &mut [u8]) {
    const ONE: u16 = 1 << 8;
    // Each weight is in 65536ths. Those of luma add up to 1, and those of each chroma to a half.
    let share = |level: u16, weight: u32| ((u32::from(level) * weight) >> 16) as u16;
    let middle = 128 * ONE + ONE / 2 - 1;
    let samples = luma.iter_mut().zip(blue.iter_mut().zip(red));
    for (pixel, (luma, (blue, red))) in pixels.iter().zip(samples) {
        let (r, g, b) =
            (u16::from(pixel[0]) * ONE, u16::from(pixel[1]) * ONE, u16::from(pixel[2]) * ONE);
        *luma = ((share(r, 19595) + share(g, 38470) + share(b, 7471) + ONE / 2 + 1) / ONE) as u8;
        *blue = ((middle + b / 2 - share(r, 11058) - share(g, 21710)) / ONE) as u8;
        *red = ((middle + r / 2 - share(g, 27439) - share(b, 5329)) / ONE) as u8;
    }
}

/// Takes the mean of each box of samples.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn downsample(
    plane: &[u8],
    width: usize,
    (across, down): (usize, usize),
    reduced: &mut Vec<u8>,
) {
    reduced.resize(plane.len() / (across * down), 0);
    for (means, lines) in reduced.chunks_mut(width / across).zip(plane.chunks(width * down)) {
        if across == 2 && down <= 2 {
            // Two boxes at a time, in the halves of a word. Their rounding differs, so that it has no bias.
            let rounding = if down == 2 { 0x0002_0001 } else { 0x0002_0000 };
            let sums = |four: &[u8; 4]| {
                let word = u32::from_le_bytes(*four);
                (word & 0x00FF_00FF) + (word >> 8 & 0x00FF_00FF)
            };
            let fours =
                lines[..width].as_chunks().0.iter().zip(lines[lines.len() - width..].as_chunks().0);
            for (pair, (upper, lower)) in means.as_chunks_mut().0.iter_mut().zip(fours) {
                let both = (sums(upper) + sums(lower) + rounding) >> 2 & 0x00FF_00FF;
                *pair = ((both | both >> 8) as u16).to_le_bytes();
            }
        } else {
            for (x, mean) in means.iter_mut().enumerate() {
                let samples = lines.chunks(width).flat_map(|line| &line[x * across..][..across]);
                let sum: usize = samples.map(|&sample| usize::from(sample)).sum();
                *mean = ((sum + across * down / 2) / (across * down)) as u8;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn conversion_is_within_its_bound_and_exact_for_greys() {
        let levels = || (0..=255).step_by(5);
        let pixels: Vec<[u8; 3]> = levels()
            .flat_map(|r| levels().flat_map(move |g| (0..=255).map(move |b| [r, g, b])))
            .collect();
        let mut planes = [(); 3].map(|()| vec![0; pixels.len()]);
        let [luma, blue, red] = &mut planes;
        super::to_ycc(&pixels, luma, blue, red);
        for (at, pixel) in pixels.iter().enumerate() {
            let [r, g, b] = pixel.map(f64::from);
            let luma = 0.299 * r + 0.587 * g + 0.114 * b;
            let exact = [luma, 128.0 + (b - luma) / 1.772, 128.0 + (r - luma) / 1.402];
            let bound = if r == g && g == b { 1e-9 } else { 0.52 };
            for (plane, exact) in planes.iter().zip(exact) {
                assert!((f64::from(plane[at]) - exact).abs() < bound, "{pixel:?}");
            }
        }
    }
}
