//! The frames, pages and sizes of a file that are painted but not shown.

use serde::Serialize;
use tintpaint_codecs::picture::{Picture, Player, Role};
use tintpaint_scalar::{Coverage, Rgb};
use tintpaint_select::{Source, Tally};
use tintpaint_simd::Mask;

use crate::error::Result;
use crate::file::shown::Meaning;
use crate::selection::Finder;

/// The pixels of an animation that an edit waits for: about half a second's worth, at 400 ns each to
/// follow a part and 35 ns under a mask. A longer one goes by its first frames.
const MOST_FOLLOWED: usize = 1_200_000;
const MOST_TALLIED: usize = 14_000_000;

/// What a file has besides the image that is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Other {
    Frame,
    Page,
    Layer,
    Size,
}

pub(super) struct Unseen {
    pub(super) other: Option<Other>,
    /// Pages and layers of different sizes share no mask.
    pub(super) takes_mask: bool,
    /// Kept because all its frames share one typical colour.
    pub(super) animation: Option<Animation>,
}

pub(super) struct Animation(Picture);

impl Unseen {
    /// The picture that is shown comes first.
    pub(super) fn of(mut pictures: Vec<Picture>) -> Self {
        let shown = pictures.remove(0);
        let size = |picture: &Picture| picture.metadata.orientation().displayed_size(picture.size);
        let takes_mask =
            pictures.iter().all(|other| other.role.scales_mask() || size(other) == size(&shown));
        let animation = (shown.frames.len() > 1).then_some(Animation(shown));
        let has = |role| pictures.iter().any(|other| other.role == role);
        let others = [
            (animation.is_some(), Other::Frame),
            (has(Role::Page), Other::Page),
            (has(Role::Layer), Other::Layer),
            (has(Role::Size), Other::Size),
        ];
        let other = others.into_iter().find_map(|(is_there, other)| is_there.then_some(other));
        Self { other, takes_mask, animation }
    }
}

impl Animation {
    pub(super) fn typical_of_part(
        &self,
        meaning: &Meaning,
        mut finder: Finder<'_>,
    ) -> Result<Option<Rgb>> {
        self.play(meaning, MOST_FOLLOWED, |frame| finder.select(frame).map(drop))?;
        Ok(finder.result(|_| {}).0)
    }

    pub(super) fn typical_under(&self, meaning: &Meaning, mask: Mask<'_>) -> Result<Option<Rgb>> {
        let mut tally = Tally::default();
        self.play(meaning, MOST_TALLIED, |frame| {
            tally.add(frame, Some(mask), &Coverage::default());
            Ok(())
        })?;
        Ok(tally.color())
    }

    /// Hands `look` what a viewer shows at each frame, for as many as fit in `most_pixels`.
    fn play(
        &self,
        meaning: &Meaning,
        most_pixels: usize,
        mut look: impl FnMut(&dyn Source) -> Result<()>,
    ) -> Result<()> {
        let (mut player, (width, height)) = (Player::new(&self.0), self.0.size);
        self.0
            .frames
            .iter()
            .take(most_pixels / (width * height).max(1))
            .try_for_each(|frame| look(&meaning.read(player.show(frame)?)))
    }
}
