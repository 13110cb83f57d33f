//! From pixels and hints to a mask and a typical colour. It needs no model, and reads no files.
//!
//! ```
//! use tintpaint_scalar::Coverage;
//! use tintpaint_select::{ColorSampler, Downsampled, Hints, RegionGrowing, Segmenter};
//! use tintpaint_simd::{Layout, Mask, Pixels, Threads};
//!
//! // Red on the left, and white on the right.
//! let color = |index: usize| if index % 40 < 10 { [200u8, 30, 30] } else { [255; 3] };
//! let samples: Vec<u8> = (0..40 * 40).flat_map(color).collect();
//! let pixels = Pixels::new(&samples, 40, 40, Layout::Rgb)?;
//!
//! let mut hints = Hints::default();
//! hints.at.push((5, 20));
//! let (image, mut matte) = (Downsampled::new(&pixels, Threads::Pool), vec![0u8; 40 * 40]);
//! image.write_matte(&RegionGrowing.segment(&image, &hints)?, &mut matte);
//!
//! let mut sampler = ColorSampler::default();
//! sampler.add(&pixels, Some(Mask::new(&matte, 40, 40)?), &Coverage::default());
//! let typical = sampler.measurement().map(|measured| measured.typical.to_u8());
//! assert_eq!((typical, sampler.share()), (Some([200, 30, 30]), 0.25));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Stage | Method | Makes |
//! |---|---|---|
//! | `downsample` | Box filter, and colour features | A grid of some 100,000 pixels: [`Downsampled`] |
//! | `oversegment` | Region merging | Some thousand regions, each within one material |
//! | `seeds` | Prompts, or salient object detection | The regions that were pointed at, named or guessed |
//! | `grow` | Seeded region growing | The regions of one material |
//! | `part`, `cut` | Chroma key, and graph cut | All of that material: a [`RoughMask`] on the grid |
//! | `doubts` | Signs of a flaw | Each [`Doubt`] about it |
//! | `track` | Mask propagation | The next frame's rough mask |
//! | `matting` | Trimap, and alpha matting | From any rough mask, an alpha matte at full size |
//! | `layers` | Linear unmixing | From several masks, ones that share no pixel twice; the [`Materials`] of one |
//! | `fit` | Mask refinement | From a mask that is a little off, an alpha matte at full size |
//! | `measure` | Weighted quantiles | From any mask, a [`Measurement`] |
//! | `decontaminate` | Foreground estimation | From any mask, [`Edges`] that paint with no rim |
//! | `palette` | Leader clustering | From the regions, each [`MainColor`] |
//!
//! `oversegment` to `track` are [`RegionGrowing`], and another [`Segmenter`] can take their place.
//! The numbers that were fitted to photos are in `fitted`.
//!
//! Every platform must select the same bytes, but maths libraries differ in their last bit. So what
//! IEEE 754 leaves open, such as `atan2` and `powf`, is computed in `f64` and rounded to `f32`.

#![forbid(unsafe_code)]

mod cut;
mod decontaminate;
mod doubts;
mod downsample;
mod face;
mod fit;
mod fitted;
mod grow;
mod hints;
mod kept;
mod layers;
mod matting;
mod measure;
mod order;
mod oversegment;
mod palette;
mod part;
mod rough_mask;
mod scene;
mod seeds;
mod segmenter;
mod sharing;
mod skin;
mod source;
mod track;
mod vector;

pub use decontaminate::{Edges, Layer};
pub use doubts::{Cause, Doubt};
pub use downsample::Downsampled;
pub use hints::{Hints, OutsideImage, Side};
pub use layers::Materials;
pub use measure::{Clipping, ColorSampler, Measurement};
pub use palette::MainColor;
pub use rough_mask::RoughMask;
pub use segmenter::{RegionGrowing, Segmenter};
pub use source::{Levels, Source, Target};
pub use track::{PriorCache, Window};
