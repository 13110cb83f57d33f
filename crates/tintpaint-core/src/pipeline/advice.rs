//! Saying why a selection is empty or in doubt, and what to do about it.

use tintpaint_select::Hints;

use super::request::{Request, Scope};
use crate::{Color, Message, Point, message};

/// A part that the product might be: a point on it, as displayed, and its colour there.
pub(super) struct Candidate(pub(super) Point, pub(super) Color);

/// As in `--at 3,4 (#102030) or --at 5,6 (#405060)`.
fn listed(Candidate(point, color): &Candidate, others: &[Candidate]) -> Message {
    let first = message!("{} ({})", Message::Step("at", vec![point.to_string()]), color);
    match others {
        [] => first,
        [next, others @ ..] => message!("{} or {}", first, listed(next, others)),
    }
}

pub(super) fn for_doubt(taken: &Candidate, others: &[Candidate]) -> Message {
    match others {
        [] => message!(
            "the product's outline is not clear: took the part {}; look at the result, and mend it with {--at} or {--not-at}",
            listed(taken, &[])
        ),
        [next, others @ ..] => message!(
            "not sure of the product: took the part {}; look at the result, and for another use {}",
            listed(taken, &[]),
            listed(next, others)
        ),
    }
}

/// There are `candidates` if the product was looked for in vain.
pub(super) fn for_empty(
    Request { scope, prompts, .. }: &Request,
    found_part: bool,
    candidates: Option<&[Candidate]>,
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
