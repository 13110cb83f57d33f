//! Saying why a selection is empty or in doubt, and what to do about it.

use tintpaint_select::{Cause, Hints};

use super::request::{Request, Scope};
use crate::{Color, Message, Point, message};

/// A point as displayed, and the colour there.
pub(super) struct Place(pub(super) Point, pub(super) Color);

/// As in `--at 3,4 (#102030) or --at 5,6 (#405060)`.
fn listed(Place(point, color): &Place, others: &[Place]) -> Message {
    let first = message!("{} ({})", Message::Step("at", vec![point.to_string()]), color);
    match others {
        [] => first,
        [next, others @ ..] => message!("{} or {}", first, listed(next, others)),
    }
}

/// `place` is where to look, and `candidates` are the things that the product might be.
pub(super) fn for_doubt(cause: Cause, place: &Place, candidates: &[Place]) -> Message {
    let point = place.0.to_string();
    match (cause, candidates) {
        (Cause::Product, [_, next, others @ ..]) => message!(
            "not sure of the product: took the part {}; look at the result, and for another, point {}",
            listed(place, &[]),
            listed(next, others)
        ),
        (Cause::Product, _) => message!(
            "not sure of the product: took the part {}; look at the result",
            listed(place, &[])
        ),
        (Cause::OnSkin, _) => message!(
            "the point {} lands on skin in this picture; give it a point of its own, or use {--product}",
            point
        ),
        (Cause::OnBackdrop, _) => message!(
            "the point {} lands on the backdrop in this picture; give it a point of its own, or use {--product}",
            point
        ),
        (Cause::Flood, _) => message!(
            "the selection runs to the picture's edge near {}; if that is too far, use {--not-at} or {--box}",
            point
        ),
        (Cause::ColorElsewhere, _) => message!(
            "more of the old colour is left near {}; take it with {}, or keep it out with {--not-at}",
            point,
            Message::Step("like", vec![place.1.to_string()])
        ),
        (Cause::ColorLeft, _) => message!(
            "some of the old colour is left near {}; add it with {--at}, or keep it out with {--not-at}",
            point
        ),
        (Cause::Torn, _) => message!(
            "the outline follows no edge near {}; mend it with {--at} or {--not-at}",
            point
        ),
        (Cause::OtherGreys, _) => message!(
            "the part has no hue to tell it from the greys near {}; look there, and mend it with {--at} or {--not-at}",
            point
        ),
        (Cause::Reflections, _) => message!(
            "glass or trim may share the part's colour near {}; look there, and mend it with {--at} or {--not-at}",
            point
        ),
    }
}

/// There are `candidates` if the product was looked for in vain.
pub(super) fn for_empty(
    Request { scope, prompts, .. }: &Request,
    found_part: bool,
    candidates: Option<&[Place]>,
) -> Message {
    let advice = match candidates {
        _ if found_part && prompts.bounds.is_some() => {
            message!("{--box}, the mask or {--only-*} leave none of the part")
        }
        _ if found_part && *scope == Scope::Parts => {
            message!("the mask or {--only-*} leave none of the part")
        }
        Some([]) if prompts.reach.is_some_and(|reach| reach < Hints::default().reach) => {
            message!("no product stands out; raise {--reach}, or point at the part with {--at}")
        }
        Some([]) => message!("no product stands out; point at the part with {--at}"),
        Some([first, others @ ..]) => message!(
            "what stands out may be skin or hair; point at the part, as in {}",
            listed(first, others)
        ),
        None if !prompts.like.is_empty() && !prompts.not_at.is_empty() => message!(
            "no part of that colour is left; to divide one part, use {--at} with {--not-at}"
        ),
        None if !prompts.like.is_empty() => message!(
            "no part has that colour; {`tintpaint palette`} lists those there are, or raise {--reach}"
        ),
        None if !prompts.at.is_empty() => {
            message!("the point is on a clear pixel, or is also a {--not-at}")
        }
        None if !prompts.classes.is_empty() => {
            message!(
                "check that the mask has that {--mask-class}; without one, its classes are listed"
            )
        }
        None => message!("check the mask, {--only-*} and any {--not-at}"),
    };
    message!("selected nothing: {}", advice)
}
