//! The numbers that were chosen by trial on photos. Derived ones stand beside their use.
//!
//! Lengths and areas are in grid pixels. A *distance* is `Feature::distance`, and a *gradient* is
//! `Feature::gradient`. Limits on distances and costs are for the usual reach, which is 1.

pub mod downsampling {
    pub const MAX_GRID_PIXELS: usize = 1 << 17; // about 400 by 320: a strap is still a few wide
    pub const MAX_FULL_SIZE_PIXELS: usize = 1 << 18; // halving these would lose small print
    pub const MIN_SAMPLES: usize = 16; // for each grid pixel, which then has a quarter of the noise
    pub const MIN_SAMPLED_ROWS: usize = 2; // enough to span a weave
    pub const OWN_PIXEL_BIAS: f32 = 4.0; // on squared errors, before a point moves to a neighbour
    pub const MOVE_PENALTY: f32 = 0.01; // added to a neighbour's, so that noise moves no point
}

pub mod flat_art {
    pub const MIN_PHOTO_SIDE: f32 = 64.0; // in a smaller image, every pixel was placed on purpose
    pub const STEEP_PER_GENTLE: usize = 2; // steps. Smoothed edges make few gentle ones
    pub const MAX_SOLID_COLORS: usize = 64;
    pub const PIXELS_PER_SOLID: usize = 4; // over a quarter of flat art is solid
}

pub mod features {
    pub const DARK: f32 = 0.1; // added to the lightness that divides, as near black is mostly noise
    pub const FLARE: f32 = 0.002; // code 7, or the cube root would blow up the noise in a black
    // How far one dyed cloth strays: for a grey, and more for each unit of saturation. Highlights
    // wash a vivid dye out, but its hue stays and tells it apart at any lightness.
    pub const LIGHTNESS_SPAN: [f32; 2] = [0.2, 3.0];
    pub const SATURATION_SPAN: [f32; 2] = [0.04, 0.5];
    pub const HUE_SPAN: [f32; 2] = [0.03, 0.1];
    pub const LIGHTNESS_EDGE: f32 = 0.15; // the change that makes a clear edge: a gradient of 1
    pub const COLOR_EDGE: f32 = 0.06; // the same for `a` and `b`
    pub const FADING_LIGHTNESS: f32 = 0.35; // colour starts to fade at about code 60
    pub const FADED_LIGHTNESS: f32 = 0.1; // colour is gone a little below the flare's
    pub const BACKDROP_WEIGHT: f32 = 1.5; // above 1, so that leaving its colour is enough to differ
    pub const MAX_BACKDROP_NOISE: f32 = 0.05; // a median distance: three codes of a light grey
    pub const MIN_BACKDROP_LIKENESS: f32 = 0.8; // to be taken for the backdrop
    pub const MAX_FIGURE_SHARE: f32 = 0.9; // of an image that has one. The rest may be a mere frame
    pub const BACKDROP_WIDTH: f32 = 0.08; // five codes, which is more than a JPEG's ringing leaves
    pub const BACKDROP_NOISE_WIDTHS: f32 = 3.0; // the width also gains this times the noise
}

pub mod merging {
    pub const REACH_PER_TOLERANCE: f32 = 3.0; // well above 1, so that growing has the last word
    pub const FIRST_ROUND: f32 = 0.4; // of the tolerance: pixel by pixel, it must take only noise
    pub const ROUNDS: u8 = 6; // after it. With these, the order within a round hardly matters
    pub const DEVIATIONS: f32 = 3.0; // standard errors of a mean, if a pixel's noise is a tolerance
    pub const MIN_LARGE_SHARE: f32 = 0.003; // of the image: a hand on a standing person
}

pub mod skin {
    /// In degrees. Toward red and toward yellow, skin is duller than dyes of those hues.
    pub const MAX_SATURATION_BY_HUE: [(std::ops::Range<f32>, f32); 3] =
        [(22.0..35.0, 0.12), (35.0..90.0, 0.18), (90.0..93.0, 0.07)];
    pub const MID_LIGHTNESSES: std::ops::Range<f32> = 0.4..0.85; // all but the darkest and palest
    pub const MIN_MID_SATURATION: f32 = 0.03; // of skin at those lightnesses
    pub const MIN_SATURATION: f32 = 0.012; // outside them, where skin is nearly grey
    pub const MIN_DYE_SATURATION: f32 = 0.115; // skin is seldom this vivid and also yellow
    pub const MIN_DYE_HUE: f32 = 55.0; // in degrees: where that yellow begins
    pub const LIP_HUES: std::ops::Range<f32> = -20.0..35.0; // painted or not
    pub const MAX_GREY_SATURATION: f32 = 0.05; // of black or grey hair
    pub const MAX_TYPICAL_HUE: f32 = 66.0; // photos have skin at 35 to 55, and gold starts at 70
    pub const MIN_TYPICAL_SATURATION: f32 = 0.04; // photos have it at 0.06 to 0.14
    pub const MAX_EYE_LIGHTNESS: f32 = 0.8; // of the face's
    pub const EYE_SHARES: std::ops::Range<f32> = 0.001..0.1; // of a face: a pupil to an open mouth
    pub const MIN_EYES: usize = 2; // dark holes that make a face. A mouth counts as one
    pub const MAX_EYES: usize = 6; // in a face that is drawn, with its brows and its nose
}

pub mod prompts {
    pub const MIN_REACH: f32 = 0.01; // takes one flat colour
    pub const MAX_REACH: f32 = 1e6; // as good as no limit
}

pub mod points {
    pub const CLIMBS: usize = 2; // moves of a seed to a larger neighbour
    pub const CLIMB_CHOICES: usize = 2; // neighbours that are tried for each
    pub const MIN_CLIMB_SHARE: f32 = 0.5; // of the area grown so far, for such a neighbour
    pub const SHORTER_REACHES: [f32; 3] = [0.5, 0.25, 0.125]; // factors that are tried after a flood
    pub const MAX_FREE_SOFT: f32 = 0.4; // the share of the outline with no edge, of what is found so
    pub const MAX_TEAR_LEFT: f32 = 0.5; // of that share, for a new start to have mended a tear
    pub const MIN_SHARE_BEYOND: f32 = 0.1; // of the part's area, for a region to be that start
    pub const USUAL_REACHES: std::ops::RangeInclusive<f32> = 0.25..=1.0; // no other is corrected
}

pub mod names {
    pub const SKIN_PENALTY: f32 = 2.0; // on the distance from a named colour
    pub const NAME_RATIO: f32 = 1.5; // a name may mean up to this times the nearest distance
    pub const NAME_SLACK: f32 = 0.1; // added to that limit
    pub const MAX_NAME_DISTANCE: f32 = 0.7; // the cap on that limit
    pub const MIN_HUE_SATURATION: f32 = 0.1; // to be matched by hue alone
    pub const HUE_TOLERANCE: f32 = 15.0; // degrees: half of the way to the next name
    pub const MAX_HUE_REACH: f32 = 2.0; // the reach at which that tolerance stops widening
}

pub mod candidates {
    pub const MAX_CANDIDATES: usize = 16; // a backdrop in pieces, a face, limbs, hair and garments
    pub const BORDER_PER_BACKDROP: f32 = 3.0; // a backdrop has a third of the border or more
    pub const CROP_PENALTY: f32 = 3.0; // a square that is cropped along one side scores a quarter
    pub const MAX_HAIR_PER_FACE: f32 = 3.0; // in area
    pub const MAX_HAIR_GAP: f32 = 3.0; // from hair to skin
    pub const MAX_SHADOW_SATURATION: f32 = 0.02; // a shadow on a sweep is nearly grey
    pub const MIN_SHADOW_LIGHTNESS: f32 = 0.6; // a shadow on a sweep is pale
    pub const MIN_ALONE_RATIO: f32 = 20.0; // of its area to that of the rest, to stand alone
    pub const MAX_ZIP_WIDTH: f32 = 5.0; // between two halves of one candidate
    pub const PART_PER_SKIN: f32 = 20.0; // a face and hands are at least a twentieth of a coat
    pub const DYED_SEED_GAIN: f32 = 5.0; // by which a seed of a clear hue may be smaller
    pub const DYE_CHROMA: f32 = 0.12; // that of a clear hue
    pub const FAMILY_DRIFT: f32 = 0.27; // 15 degrees, within which regions have one hue
    pub const TWIN_DISTANCE: f32 = 0.3; // between two halves of one candidate
    pub const MIN_PALE_LIGHTNESS: f32 = 0.45; // the darkest skin is not typical either
    pub const MIN_THING_ASPECT: f32 = 1.4; // width over height, which no head has
    pub const MIN_PEACH_TURN: f32 = 12.0; // degrees toward yellow, from skin to cloth
}

pub mod face {
    pub const MAX_FIGURE_BACKDROP: f32 = 0.3; // the likeness to the backdrop of a person's pixel
    pub const SHOULDERS_PER_CROWN: usize = 10; // in width. Anything narrower is a stray hair
    pub const MIN_HEAD_WIDTH: usize = 12; // with less, no eye shows
    pub const MAX_HEAD_SHARE: f32 = 0.7; // of the shoulders' width, with long hair
    pub const HUES: std::ops::Range<f32> = 15.0..100.0; // of any skin in any ordinary light
    pub const MIN_SATURATION: f32 = 0.012; // of the darkest and the palest
    pub const MIN_WARM_SHARE: f32 = 0.6; // the rest may be eyes, a beard or a fringe
    pub const MAX_MARK_LIGHTNESS: f32 = 0.88; // of the skin's
    pub const MIN_MARKS: usize = 2; // an eye and a mouth, in profile
    pub const MAX_SKIN_DISTANCE: f32 = 0.9; // from the face's feature, of its shadows and its limbs
    pub const MAX_SEED_DISTANCE: f32 = 0.5; // from the same, of a candidate that is its body
}

pub mod product {
    pub const SURE_BESIDE_SKIN: f32 = 1.0 / 5.0; // of the skin's score, as swimwear has
    pub const MIN_BESIDE_SKIN: f32 = 1.0 / 12.0; // with less, it is a trim or a mouth
    pub const MAX_SHADE_DISTANCE: f32 = 0.8; // nearer features may well be of one material
    pub const MAX_CANDIDATES_NAMED: usize = 4; // in a doubt
    pub const COLOR_BOOST: f32 = 4.0; // on the score of a clear colour, as a chair's red trim
    pub const WORN_COLOR_BOOST: f32 = 0.5; // the same beside a person
    pub const BOOSTED_CHROMA: f32 = 0.25; // from which that counts in full
    pub const SURE_LEAD: f32 = 2.5; // times the next score. Two like things side by side have 1
    pub const MAX_FEATURE_SHARE: f32 = 0.05; // of the product's area: an eye or a mouth
    pub const MAX_DYE_DISTANCE: f32 = 1.0; // of a dye's shade that has a colour of skin
    pub const SKIN_MARGIN: f32 = 1.3; // that is also this much nearer to it than to skin
}

pub mod growing {
    pub const MIN_RIVAL_DISTANCE: f32 = 1.4; // so far past the reach that no shade gets there
    pub const MAX_RIVAL_DISTANCE: f32 = 3.0; // a farther rival counts as this far
    pub const MIN_RIVALRY: f32 = 0.6; // the factor on a cost where nothing else comes close
    pub const MAX_RIVALRY: f32 = 2.0; // the factor on a cost beside a similar neighbour
    pub const NEUTRAL_SIZES: f32 = 1000.0; // a region of one in this many of the image weighs 1
    pub const SIZE_EXPONENT: f64 = 0.15; // a hundred times the area weighs twice as much
    pub const MIN_SIZE_WEIGHT: f32 = 0.8; // of a speck
    pub const MIN_ENCLOSURE: f32 = 0.25; // of a perimeter, to lie on the part and not beside it
    pub const ENCLOSURE_BONUS: f32 = 2.0; // what the part surrounds costs a third
    pub const MIN_PRINT_SHARPNESS: f32 = 0.7; // its boundary's share of the whole change
    pub const SLIVER_PENALTY: f32 = 3.0; // on the cost of a sliver beside the part
    pub const MAX_GRADIENT_PER_DISTANCE: f32 = 4.0; // a sharper edge counts for no more
    pub const VIVID_SATURATION: f32 = 0.1; // from which a colour is clear
    pub const SLIVER_MATCH: f32 = 0.15; // the distance for a sliver, which may be any mix
    pub const LIKE_DISTANCE: [f32; 2] = [0.4, 0.2]; // to be a grey by colour alone; what a hue adds
    pub const MAX_BACKDROP_RISE: f32 = 0.5; // in likeness, from a seed to a large region
}

pub mod keying {
    pub const CHROMA_NOISE: f32 = 0.005; // a little over one code, in the mean of a block
    pub const CLEAR_CHROMA: f32 = 0.04; // ten codes, which a JPEG leaves in no black
    pub const HUE_BINS: usize = 20; // of about three degrees, from the hue to 45 degrees off it
    pub const MAX_DRIFT_REACH: f32 = 1.5; // the reach at which the key stops widening
    pub const SAMPLE_RADIUS: usize = 10; // around a point, in which a faint hue shows above noise
    pub const MIN_CHROMA: f32 = 0.015; // four codes, which noise never gives the mean of a grey
    pub const FAINT_CHROMA: f32 = 0.06; // below which a growth's mean may have lost the hue
    pub const VIVID_CHROMA: f32 = 0.1; // which no cast in the light gives a grey
    pub const MIN_COUNTED: f32 = 0.3; // the amount from which a pixel counts in the histogram
    pub const VALLEY: f32 = 0.18; // of the lower of two peaks
    pub const MIN_PEAK: f32 = 0.01; // of the material's own, for another to count
    pub const SKY_CHROMA: [f32; 2] = [-0.35, -0.28]; // of its blue, for each unit of lightness
    pub const MIN_DRIFT: f32 = 0.12; // 7 degrees, within which no two paints are told apart
    pub const MAX_DRIFT: f32 = 0.6; // 30 degrees, as a clipped or sky-lit paint drifts
    pub const SHADE_AMOUNT: f32 = 0.4; // of deep shade that keeps its saturation: just enough
    pub const MAX_SATURATION_GAIN: f32 = 2.5; // over the material's, as in its folds
    pub const MAX_AMOUNT: f32 = 1.5; // of its chroma, where it is brightly lit
    pub const PALE_LIGHTNESS_SPAN: f32 = 0.15; // of a pale piece, whose hue alone says little
    pub const CORE_AMOUNT: f32 = 0.5; // for a pixel to be beyond doubt
    pub const CORE_DRIFT: f32 = 0.2; // 11 degrees, for the same
    pub const MIN_AMOUNT: f32 = 0.15; // to be keyed at all
    pub const MIN_PALE_AMOUNT: f32 = 0.4; // the same for a faint hue, of which noise is more
    pub const LIKELY_GREY: f32 = 0.5; // the distance within which a grey is keyed
    pub const CORE_GREY: f32 = 0.3; // the distance within which it is beyond doubt
    pub const DEVIATIONS_IN_RANGE: f32 = 1.5; // of a grey's lightness, on each side of the mean
    pub const CONTESTED_DISTANCE: f32 = 0.5; // within which the hue of the surroundings is keyed
    pub const CONTESTED_RATIO: f32 = 0.6; // or within this share of the distance from them
    pub const CONTESTED_CORE: f32 = 0.3; // the distance within which that hue is beyond doubt
    pub const CLUTTERED_CORE: f32 = 1.0; // the same for any hue in a cluttered scene
    pub const MAX_WARM_DISTANCE: f32 = 0.7; // within which a warm colour beside skin is keyed
    pub const MAX_SKIN_SATURATION: f32 = 0.16; // or if it is more vivid than this
}

pub mod rivals {
    pub const SURFACE_CONTRAST: f32 = 0.5; // between regions of one surface
    pub const MIN_RIVAL_SHARE: f32 = 0.05; // of the part's area
    pub const MAX_RIVAL_AMOUNT: f32 = 0.3; // that reflected light gives another surface
    pub const BACKDROP_BORDER: f32 = 0.15; // the share of the image's border that makes a backdrop
    pub const MAX_BACKDROP_AMOUNT: f32 = 0.7; // with more, that is the part in close-up
    pub const CONTESTED_AMOUNT: f32 = 0.5; // for the surroundings to have the hue
    pub const FRAMES_PER_SIDE: usize = 25; // the width of a frame around a picture, in its side
    pub const MIN_CONTESTED_BORDER: f32 = 0.03; // the share of the image's border that must
    pub const MIN_LIMB_SHARE: f32 = 0.03; // of the part's area: a hand beside a jacket
    pub const MIN_LIMB_DISTANCE: f32 = 0.3; // from the part's feature, or it is another piece
    pub const LIMB_GAP: f32 = 0.04; // of the image's side, beyond which no highlight lies
    pub const MIN_FAR_SHARE: f32 = 0.4; // of a face or a limb lies beyond that
    pub const MAX_SKIN_DISTANCE: f32 = 0.6; // from a person's own skin
}

pub mod pieces {
    pub const SEAM: f32 = 4.0; // a gap that any piece may lie beyond
    pub const MAX_BRIDGES: usize = 6; // pieces beyond pieces, as on a sheet of sprites
    pub const MIN_CORE_SHARE: f32 = 0.1; // of a vivid piece. The rest may be highlights
    pub const MIN_GREY_CORE_SHARE: f32 = 0.3; // of any other piece
    pub const MIN_JOINT_SOFTNESS: f32 = 0.3; // of the links to a grey that carries on
    pub const MAX_LIP_SHARE: f32 = 0.05; // of the part's area
    pub const MIN_SKIN_AROUND_LIPS: f32 = 0.3; // the rest may be teeth and shadow
    pub const MAX_HAIR_LIGHTNESS: f32 = 0.45; // of brown hair
    pub const GAP_PER_PART: f32 = 0.7; // of the part's side: to the other glove of a pair
    pub const GAP_IN_SCENE: f32 = 0.3; // the same with no backdrop, where it may be another thing
    pub const GAP_PER_GREY_PIECE: f32 = 0.5; // of a grey piece's own side
    pub const GAP_IN_CLUTTER: f32 = 0.2; // the same for a hue that a scene shares
    pub const MIN_BACKDROP: f32 = 0.15; // the likeness from which a gap is open ground
    pub const MAX_DARK_LIGHTNESS: f32 = 0.45; // of a shadow or a black trim
    pub const PRODUCT_COST: f32 = 0.1; // of a step over the product, where the backdrop's is 1
    pub const GREY_COST: f32 = 2.5; // of a step between two greys, as over an ankle
}

pub mod highlights {
    pub const MIN_SHEEN_AMOUNT: f32 = 0.15; // a white print has less
    pub const MAX_SHEEN_LIGHTNESS: f32 = 0.95; // a white print has more, even where colour bleeds
    pub const MAX_SHEEN_DRIFT: f32 = 1.5; // 56 degrees, as clipping turns red toward yellow
    pub const MAX_HIGHLIGHT_SHARE: f32 = 0.03; // of the part's area
    pub const MIN_CONTACT: f32 = 0.5; // the share of its outline that is with the part
    pub const MAX_STREAK_RADIUS: f32 = 0.008; // of the image's side: under half a hand's width
    pub const MIN_SHEEN_SOFTNESS: f32 = 0.2; // of the links around a broad one
    pub const MAX_BLACK_LIGHTNESS: f32 = 0.45; // of a part on which grey is a reflection
    pub const STREAK_WIDTH: u16 = 7; // from which a grey beside it is a thing of its own
    pub const MAX_STREAK_CHROMA: f32 = 0.06; // that a lamp's tinge gives it
    pub const MAX_STREAK_BACKDROP: f32 = 0.3; // its likeness to the backdrop
    pub const MIN_STREAK_CONTACT: f32 = 0.4; // along the part's outline, it has about a half
    pub const MIN_STREAK_LENGTH: f32 = 0.35; // of the part's side, which no letter has
    pub const MAX_RIM_CONTACT: f32 = 0.7; // with more, it lies within the part
    pub const MIN_BEYOND_RIM: f32 = 0.15; // the share of a streak that is off the contour
}

pub mod shadows {
    pub const MAX_ALPHA: f32 = 0.9; // of a shadow
    pub const MIN_DEPTH: f32 = 0.01; // of lightness, by which it is darker than all of the thing
    pub const MAX_LIGHTNESS: f32 = 0.4; // about code 70
}

pub mod biases {
    pub const MIN_CUT_REACH: f32 = 0.25; // with less, only a flat colour is wanted
    pub const MAX_CUT_REACH: f32 = 4.0; // with more, edges are meant to be crossed
    pub const BAND: u16 = 24; // on each side of a contour, within which the cut may move it
    pub const BACKDROP_BAND: u16 = 4; // the same into a plain backdrop
    pub const MIN_SETTLED_BACKDROP: f32 = 0.4; // the fourth power of a likeness of 0.8
    pub const SHEEN_WIDTH: u16 = 12; // of a reflection along a glossy outline
    pub const TINGED_OFFSETS: [f32; 2] = [0.01, 0.025]; // of chroma: as a diamond has beside silver
    pub const COLORED_OFFSETS: [f32; 2] = [0.085, 0.135]; // more than a JPEG bleeds into a grey
    pub const EVEN_AMOUNT: f32 = 0.35; // at which a vivid hue speaks neither way
    pub const KEYED: f32 = 3.0; // for each unit of amount above that
    pub const TRUSTED_CHROMA: f32 = 0.3; // from which that counts in full
    pub const CONTESTED: f32 = 0.3; // for a member whose hue the surroundings share
    pub const EVEN_RATIO: f32 = 0.3; // of its distances from the part and from them
    pub const MIN_CONTESTED: f32 = 0.03; // the share of that weight which it always keeps
    pub const UNKEYED: f32 = 0.025; // against a pixel with none of the colour
    pub const MIN_UNKEYED_IN_CONTEST: f32 = 0.5; // the least share of that, in a contested hue
    pub const TENSION: f32 = UNKEYED; // on a colour's contour, which closes a seam two pixels wide
    pub const MIN_GLOW_COSINE: f32 = 0.4; // 66 degrees, from skin to yellow or to pink
    pub const GLOW_WIDTH: u16 = 16; // from plain skin: half of an arm
    pub const GLOW_RATIO: f32 = 0.25; // of a member's distances from the part and from skin
    pub const GLOW: f32 = 0.025; // for one beyond that ratio
    pub const WHITE: f32 = 0.06; // against a white, which a reflection is on any colour
    pub const OFF_HUE: f32 = 0.17; // against each unit of chroma outside the key
    pub const BACKDROP: f32 = 0.03; // against the backdrop's colour
    pub const INSIDE: f32 = 0.025; // for a member of a grey
    pub const THIN: f32 = 0.25; // the same for each pixel of its outline, if that is more
    pub const UNLIKE_LIGHTNESS: f32 = 0.3; // the difference at which a grey is wholly unlike
    pub const UNLIKE_LOSS: f32 = 0.7; // the share of its weight that such a member loses
    pub const OUTSIDE: f32 = 0.0015; // against any other grey
    pub const PRINT: f32 = 0.03; // against an unlike one within the part
    pub const TINT: f32 = 0.15; // for each unit of a faint hue's amount
    pub const TRUSTED_TINT: f32 = 0.04; // the chroma from which that counts in full
    pub const TINT_OUTSIDE: f32 = 0.3; // the share of it that counts against what is no member
    pub const TINGED: f32 = 0.05; // against a slight other hue
    pub const COLORED: f32 = 0.3; // against a clear one
    pub const FLOOD_BORDER: f32 = 0.2; // the share of the border that shows a flood
}

pub mod negative {
    pub const RIM: u16 = 2; // of mixed pixels around what a point claims
    pub const PASSES: usize = 3; // of the geodesic distance: round an arm and back
    pub const SURFACE_REACH: f32 = 0.5; // a factor on the reach, which stops at its own surface
    pub const WIDE_CLAIM: f32 = 0.6; // the share of the distance within which it wins the rest
    pub const PARTING: f32 = 0.4; // the bias at a point itself, in full links
    pub const GRAIN: f32 = 0.06; // added to each gradient on a geodesic, so that its length counts
}

pub mod cutting {
    pub const NOISE_STRIDE: usize = 61; // between its samples: a prime, to miss any pattern
    pub const FAINT_STEP: f32 = 0.006; // of lightness: two codes of a light grey
    pub const NOISE_STEPS: f32 = 2.0; // or this many times the median rise, in a noisy image
    pub const MAX_FAINT_STEP: f32 = 0.015; // beyond which that is texture and not noise
    pub const CHROMA_WEIGHT: f32 = 0.5; // as a JPEG's colour is blocky
    pub const SOFT_WEIGHT: f32 = 0.6; // on the square of an edge's softness
    pub const EDGE_LINK: f32 = 0.002; // the least, so that the shorter of two edges wins
}

pub mod doubts {
    use std::ops::Range;

    pub const MAX_PARTS: usize = 4; // materials that are judged
    pub const MIN_BACKDROP_BORDER: f32 = 0.3; // its share of the image's border, if it is not plain
    pub const MARGINS: usize = 10; // in the image's side. No product is pointed at there
    pub const MAX_SKIN_SHARE: f32 = 0.8; // of all but the backdrop, even in swimwear
    pub const NEAR: Range<u16> = 2..20; // past the outline's mixes, and still on the product
    pub const SKIN_RIM: u16 = 2; // of shadow around skin
    pub const CLOSE_DRIFT: f32 = 0.05; // where a hue that is a little off is something else
    pub const FAINT_AMOUNTS: Range<f32> = 0.12..0.4; // enough to see, and too little to be sure of
    pub const MAX_DEEP_SHADE: f32 = 0.22; // a lightness at which any colour is faint: about code 25
    pub const BEYOND_RIM: u16 = 3; // where the outline's mixes have ended
    pub const GREY_CHROMA: f32 = 0.08; // chrome and rubber have less
    pub const MIN_JUDGED_CHROMA: f32 = 0.04; // with less, a hue left behind does not show
    pub const MAX_ELSEWHERE: f32 = 0.2; // of a clear colour that may lie far away
    pub const MAX_GREY_ELSEWHERE: f32 = 0.5; // the same for a grey, as of black shoes and shorts
    pub const MIN_LEFT_AMOUNT: f32 = 0.3; // that shows as the old colour
    pub const MAX_LEFT_DRIFT: f32 = 0.5; // 27 degrees, for the same
    pub const MAX_PATCH: f32 = 0.0025; // which goes unseen
    pub const MAX_OUTLINE_SIDES: f32 = 8.0; // of a square of its area, which few garments exceed
    pub const MAX_BORDER: f32 = 0.18; // the share of the image's border that a crop takes
    pub const SOFT_LINK: f32 = 0.25; // under which an edge lies
    pub const TORN_AMOUNT: f32 = 0.3; // of a vivid hue, outside a tear
    pub const MAX_TEAR: f32 = 0.3; // of the side of a square of its area
    pub const MAX_RAGGED: f32 = 0.4; // the same for all its soft stretches together
    pub const MAX_GREY_BACKDROP: f32 = 0.05; // the likeness from which a grey is a pale shadow
    pub const MAX_GREY_SHARE: f32 = 0.15; // of the outline, along other greys
    pub const CORE_REACH: f32 = 0.25; // a factor on the reach, which leaves out a second thing
    pub const MIN_THING: f32 = 0.01; // the least that is seen as a second thing
    pub const MAX_JOINED_SIDES: f32 = 3.0; // of a square of its area, along the core
}

pub mod tracking {
    pub const MARGIN: usize = 8; // around a patch: a little more than edge colours are sought in
}

pub mod matting {
    pub const NOISE: f32 = 4.0 / 255.0; // the error of a good JPEG's pixel, all channels together
    pub const FAINT: f32 = 3.0 * NOISE; // a difference that noise will seldom make
    pub const BAND: u16 = 2; // unknown grid pixels on each side of the contour
    pub const MAX_FULL_SIZE_BAND: u16 = 3; // if those are the image's own, as a JPEG bleeds so far
    pub const SIDE_PER_BAND: u16 = 32; // of the image's side, since an icon's limbs are thin
    pub const MAX_BLEED_ALPHA: f32 = 0.4; // with less, a pixel at the rim is something else
    pub const MIN_PURITY: f32 = 0.1; // of a foreground sample that a neighbour bled into
    pub const DEPTH_EXPONENT: i32 = 2; // how much deep, pure foreground samples outweigh the rest
    pub const PURITY_SAMPLES: usize = 500; // of a material. One will be as good as pure
    pub const CONTOUR_WEIGHT: f32 = 0.1; // of a background sample on the contour
    pub const FIT_EXPONENT: i32 = 3; // how much the best background samples outweigh the rest
    pub const MIN_BRIGHTNESS_WEIGHT: f32 = 0.3; // a JPEG keeps it sharp, and greys have no more
    pub const MIN_LINE_LENGTH: f32 = 2.0 * NOISE; // from background to foreground
    pub const MIN_PLACING_LENGTH: f32 = 0.14; // 20 codes a channel, or the edge would be ragged
    pub const MIN_INSET: f32 = NOISE / 2.0; // by which each end of that line moves in
    pub const MAX_INSET: f32 = 0.25; // of its length
    pub const FOREGROUND_INSETS: f32 = 2.0; // times its spread, as a rim of light would streak
    pub const VAGUE_STEEPNESS: f32 = 6.0; // an edge that colour cannot place is half a block wide
    pub const MIN_ALPHA_CHANGE: f32 = 0.1; // for a grid pixel off the contour to be unknown
    pub const OUTLIER_OFFSET: f32 = 0.25; // of the line's length. At twice that, fully an outlier
    pub const SHADINGS: f32 = 3.0; // by which a line must exceed the background's own spread
    pub const CLEAR_LINE_LENGTH: f32 = 0.25; // 37 codes a channel: no shading passes for that
}

pub mod thin_lines {
    pub const NEAR: f32 = 12.0 / 255.0; // of a pixel to the line's colour: a JPEG's error
    pub const RADIUS: usize = 2; // of the background that a line is judged against
    pub const AROUND_PER_FLAT: usize = 3; // a flat background is over a third of one colour
    pub const MIN_LOST: f32 = 3.0 * NEAR; // from each grid pixel, for the grid to have lost it
    pub const MIN_CONTRAST: f32 = 6.0 * NEAR; // with the most unlike grid pixel there
}

pub mod materials {
    pub const MAX_MATERIALS: usize = 4; // in one part: an outfit. Each has a mask of its own
    pub const MIN_CLEAR_SATURATION: f32 = 0.06; // worn denim has more, and a bluish black less
    pub const MAX_HUE_COSINE: f32 = 0.7; // 45 degrees, more than sheen and shade turn a hue
    pub const GREY_RATIO: f32 = 3.0; // of a colour's saturation to that of a grey beside it
    pub const MAX_BLACK: f32 = 0.4; // the lightness of code 72
    pub const MIN_WHITE: f32 = 0.7; // the lightness of code 158
    pub const MAX_AREA_RATIO: usize = 4; // a highlight or a deep shadow is under a fifth of a thing
}

pub mod layers {
    pub const FOURTH_CHANNEL: f32 = 0.1; // with more, a fold in red would pass for navy
    pub const MIN_DIFFERENCE: f32 = 0.1; // nearer colours are one, and split a pixel evenly
    pub const MAX_RESIDUAL: f32 = 0.1; // of a mix's length, as yarns mix in linear light
    pub const MAX_LIGHT: f32 = 1.6; // on a mix, where its yarns' means have 1
    pub const MIN_SHARE: f32 = 0.15; // noise and shade give a pure colour less of the other
    pub const PURIFYING_ROUNDS: usize = 2; // each keeps about the purer half
    pub const MAX_CHECK_SIDE: f32 = 0.125; // of the image's side, from a crossing to both yarns
    pub const MAX_SLIVER: u16 = 4; // as far as a JPEG smears colour
    pub const MAX_SLIVER_RESIDUAL: f32 = 0.2; // of its length: more than that smear, less than hair
    pub const MIN_STRIPE_LIGHTNESS: f32 = 0.55; // of white yarn that is crossed by a dark one
    pub const MAX_STRIPE_SATURATION: f32 = 0.1; // of the same, where a yellow yarn has more
    pub const MIN_CROSSINGS: f32 = 0.5; // of the area that a balanced weave has
    pub const MIN_CROSSINGS_PER_STRAY: usize = 3; // a stray has their colour, far from a yarn
    pub const OVERLAP_RADIUS: u16 = 3; // from where two mattes are full to where they have faded
    pub const LEAD_EXPONENT: i32 = 4; // a partly shared pixel is partly another layer's colour
    pub const SHARED_WEIGHT: f32 = 0.05; // as a lead, so that it counts only if all is shared
    pub const DARK_MIX: f32 = 0.01; // a squared length under which a mix says little of the light
    pub const MAX_SHADE: f32 = 2.0; // a brighter pixel is a glint, and no more of each colour
    pub const MIN_TAINT: f32 = 0.2; // of a neighbour's colour in an edge's. Less may be a fold
    pub const MAX_TAINT_MISFIT: f32 = 0.1; // of the squared offset. With more, it may be shading
}

pub mod fitting {
    pub const SIDE_PER_BAND: f32 = 40.0; // a model's mask of 128 by 128 may be off by three pixels
    pub const MIN_BAND: u16 = 4; // one that is drawn by hand is off by as much in any image
    pub const ZONE: u16 = 2; // grid pixels on each side of the true contour that may be mixed
    pub const FULL_SIZE_ZONE: u16 = 3; // if those are the image's own, as a JPEG bleeds so far
    pub const MIN_STRAND_CODES: u8 = 64; // within one block, which no fade changes by
    pub const PEAK_PER_LEVEL_STEP: u8 = 12; // across three blocks. A blurred edge is steeper
    pub const PEAK_PER_IMPURITY: u8 = 10; // a model's mask is seldom quite black or white
    pub const RADIUS: usize = 2; // of the samples that give an edge its colours
    pub const MAX_DEPTH: u16 = 4; // a deeper sample is no purer
    pub const CLEAR: f32 = -4.0; // a level so far below black that no colour is near it
    pub const SHADE_DISCOUNT: f32 = 0.5; // of a difference in brightness, as a rim is often shaded
    pub const MAX_MATCH: f32 = 0.2; // from a sample. A farther colour is some third thing
    pub const MATCH_ERROR: f32 = 8.0 / 255.0; // of any sample, so that faint shading moves nothing
    pub const MIN_ODDS: f32 = 4.0; // of the squared distances: the other side is twice as near
    pub const EDGE_PER_CROSSED: f32 = 1.5; // so that the contour leaves no edge for a like one
    pub const CLEAR_EDGE: f32 = 0.2; // a step that will do, whatever pattern was crossed
    pub const LUMA_WEIGHT: f32 = 3.0; // as much as it has in RGB, if chroma were sharp
    pub const CHROMA_BLUR: f32 = 0.3; // the error in chroma at an edge, as a share of its step
    pub const MAX_ALPHA_PER_CHROMA: f32 = 2.5; // a thread keeps that little of its chroma
    pub const INSETS: f32 = 1.5; // times an end's spread
    pub const MAX_INSET: f32 = 0.25; // of the line's length
    pub const MIN_CONTRAST: f32 = 1.0; // of that length to the ends' noise, to start to be an edge
    pub const OUTLIER_OFFSET: f32 = 0.25; // of the line's length. At twice that, fully an outlier
    pub const MAX_ALPHA_NOISE: f32 = 0.3; // what a JPEG's ringing does to a thin line
    pub const MIN_SPILL: f32 = 0.05; // less would not show
}

pub mod measuring {
    pub const MAX_SAMPLES: usize = 1 << 14; // their median is within a code of that of all
    pub const MIN_SAMPLES: usize = MAX_SAMPLES / 32; // with fewer, a finer lattice is tried
    pub const REFINEMENT: usize = 4; // by which that one divides the stride
    pub const LATTICE_POINTS: usize = 4 * MAX_SAMPLES; // in the first lattice
    pub const COVERAGE_EXPONENT: i32 = 4; // a partly covered pixel is partly something else
    pub const FINISH_SAMPLES: usize = MAX_SAMPLES / 4; // enough to know a share within a hundredth
}

pub mod finish {
    use std::ops::Range;

    pub const VIVID_CHROMA: f32 = 0.15; // a reflected sky has less
    pub const STRAY_SHARES: [f32; 2] = [0.15, 0.3]; // of other hues: from a logo, to a pattern
    pub const METAL_CHROMAS: [f32; 2] = [0.05, 0.1]; // with more, chroma shows what is tinted
    pub const METAL_RANGES: [f32; 2] = [0.5, 0.6]; // of luma: from deep folds, to a mirror
    pub const PAINTED_LUMAS: Range<f32> = 0.15..0.85; // the rest is shade and glints in any finish
    pub const CLIPPED_LUMA: f32 = 5.0 / 255.0; // from black or white, where noise hides the rest
    pub const MIN_CLIPPED_SHARE: f32 = 1.0 / 3.0; // well-lit blacks have under a tenth
    pub const SHADING_STEPS: Range<f32> = 3.0 / 255.0..0.25; // from the median: no noise, no mark
    pub const MIN_SHADED_SHARE: f32 = 0.2; // the soft edges of flat art are fewer
    pub const MAX_MARKED_SHARE: f32 = 0.25; // with more, the black or white is a backdrop
}

pub mod decontamination {
    pub const RADIUS: usize = 2; // of the grid pixels that give an edge its colours
    pub const FULL_SIZE_RADIUS: usize = 3; // if those are the image's own, to pass a soft edge
    pub const ALPHA_EXPONENT: i32 = 8; // on a pixel's weight, so that the purest count
    pub const MIN_ALPHA_RISE: f32 = 0.25; // across an edge. Twice that is fully trusted
    pub const MIN_PURE_ALPHA: f32 = 0.85; // of one side, for the other to be extrapolated
    pub const PURE_ALPHA_SLOPE: f32 = 10.0; // so that it is extrapolated in full at 0.95
    pub const CLEAR_DIFFERENCE: f32 = 48.0 / 255.0; // between like colours, alpha does not show
    pub const MAX_ALPHA_PER_SEEN: f32 = 1.5; // how far a mask may exceed what the colour shows
}

pub mod palette {
    pub const MAX_COLORS: usize = 16; // more than most themes have, and few enough to read
    pub const CLUSTER_DISTANCE: f32 = 0.5; // about where `like` stops taking regions
    pub const MIN_SHARE: f32 = 0.005; // a shoe or a logo, but not a button
    pub const MAX_MIX_ENDS: usize = 4 * MAX_COLORS; // an end may be rare, as thin lettering is
    pub const MIX_SLACK: f32 = 0.05; // of the difference between the two ends
}
