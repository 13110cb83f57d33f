//! A file's other frames, pages, layers and sizes, which are painted but not shown.

use tintpaint_codecs::picture::{Picture, Role};

pub struct Subimages {
    /// What the page calls them, if there are any.
    pub kind: Option<&'static str>,
    /// Whether one mask fits them all, as it does not for pages or layers of different sizes.
    pub share_mask: bool,
    /// Kept because all its frames share one typical colour.
    pub animation: Option<Picture>,
}

impl Subimages {
    /// The picture that is shown comes first.
    pub fn of(mut pictures: Vec<Picture>) -> Self {
        let shown = pictures.remove(0);
        let size = |picture: &Picture| picture.metadata.orientation().displayed_size(picture.size);
        let share_mask =
            pictures.iter().all(|other| other.role.scales_mask() || size(other) == size(&shown));
        let animation = (shown.content.frames().len() > 1).then_some(shown);
        let has = |role| pictures.iter().any(|other| other.role == role);
        let kinds = [
            (animation.is_some(), "frame"),
            (has(Role::Page), "page"),
            (has(Role::Layer), "layer"),
            (has(Role::Size), "size"),
        ];
        let kind = kinds.into_iter().find_map(|(is_there, kind)| is_there.then_some(kind));
        Self { kind, share_mask, animation }
    }
}
