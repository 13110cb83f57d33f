//! The frames, pages and sizes of a file that are painted but not shown.

use serde::Serialize;
use tintpaint_codecs::picture::{Picture, Role};

/// What a file has besides the image that is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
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
    pub(super) animation: Option<Picture>,
}

impl Unseen {
    /// The picture that is shown comes first.
    pub(super) fn of(mut pictures: Vec<Picture>) -> Self {
        let shown = pictures.remove(0);
        let size = |picture: &Picture| picture.metadata.orientation().displayed_size(picture.size);
        let takes_mask =
            pictures.iter().all(|other| other.role.scales_mask() || size(other) == size(&shown));
        let animation = (shown.content.frames().len() > 1).then_some(shown);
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
