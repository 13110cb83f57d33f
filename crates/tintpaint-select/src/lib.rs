//! From pixels and hints to a mask and a typical colour. It needs no model, and reads no files.
//!
//! ```
//! use tintpaint_scalar::Coverage;
//! use tintpaint_select::{Hints, Survey, Tally};
//! use tintpaint_simd::{Layout, Mask, Pixels, Threads};
//!
//! // Red on the left, and white on the right.
//! let color = |index: usize| if index % 40 < 10 { [200u8, 30, 30] } else { [255; 3] };
//! let samples: Vec<u8> = (0..40 * 40).flat_map(color).collect();
//! let pixels = Pixels::new(&samples, 40, 40, Layout::Rgb)?;
//!
//! let mut hints = Hints::default();
//! hints.at.push((5, 20));
//! let (survey, mut mask) = (Survey::new(&pixels, Threads::Pool), vec![0u8; 40 * 40]);
//! survey.write_mask(&survey.select(&hints)?, &mut mask);
//!
//! let mut tally = Tally::default();
//! tally.add(&pixels, Some(Mask::new(&mask, 40, 40)?), &Coverage::default());
//! let typical = tally.measurement().map(|measured| measured.typical.to_u8());
//! assert_eq!((typical, tally.share()), (Some([200, 30, 30]), 0.25));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The steps
//!
//! | Module | Makes |
//! |---|---|
//! | `grid`, `survey` | A copy of about 130,000 *cells*, on which all but the edges are decided |
//! | `tone`, `backdrop` | Each cell's *tone*, a colour that shading hardly moves |
//! | `merge`, `split`, `borders`, `regions` | Some thousand *regions*, each within one material |
//! | `hinted`, `product`, `candidate`, `skin` | *Seeds*: the regions that were pointed at, named or guessed |
//! | `grow`, `material`, `follow` | A *part*: the seeds with the regions that suit them |
//! | `strokes`, `outline`, `blend`, `matte` | The part's share of each pixel |
//! | `typical`, `sides`, `edges`, `repaint` | From any mask: its typical colour, and the colours on both sides of it |
//!
//! `part` runs those steps, as far as the mask. `palette` stops at the regions, and groups them by colour.
//! `window` runs them around one patch of an animation.
//!
//! Every platform must select the same bytes, but maths libraries differ in their last bit. So what
//! IEEE 754 leaves open, such as `atan2` and `powf`, is computed in `f64` and rounded to `f32`.

#![forbid(unsafe_code)]

mod backdrop;
mod blend;
mod borders;
mod candidate;
mod edges;
mod follow;
mod grid;
mod grow;
mod hinted;
mod hints;
mod kept;
mod material;
mod matte;
mod merge;
mod order;
mod outline;
mod palette;
mod part;
mod product;
mod regions;
mod repaint;
mod sharing;
mod sides;
mod skin;
mod source;
mod split;
mod strokes;
mod survey;
mod tone;
mod typical;
mod vector;
mod window;

pub use edges::{Edges, Target};
pub use hints::{Hints, OutsideImage, Side};
pub use palette::MainColor;
pub use part::Part;
pub use source::{Levels, Source};
pub use survey::Survey;
pub use typical::{Measurement, Tally};
pub use window::{Leanings, Window};
