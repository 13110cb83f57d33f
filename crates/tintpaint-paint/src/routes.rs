//! What the page can ask for.
//!
//! Each request and each reply is a *parcel*: one line of JSON, and then any bytes. So a file's name
//! is never in an address or a header.

use std::panic;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::easel::{Easel, Redraw, Show, View};
use hyper::StatusCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tintpaint_core::Vocabulary;
use tintpaint_core::simd::Rect;

use super::download::{Download, Wanted};
use super::edit::Gesture;
use super::session::Session;
use super::{names, state};
use tintpaint_core::Error;

/// Over an uncompressed photo of 80 million 16-bit pixels.
pub const UPLOAD_LIMIT: usize = 500_000_000;
/// Some ten thousand points of a stroke.
const MESSAGE_LIMIT: usize = 1_000_000;

type Parcel = Vec<u8>;
/// With words for the user.
pub type Refusal = (StatusCode, String);

pub struct Route {
    /// The most bytes that a request may have.
    pub limit: usize,
    answer: fn(&Mutex<Session>, Parcel) -> Result<Parcel, Error>,
}

impl Route {
    pub fn run(&self, session: &Mutex<Session>, parcel: Parcel) -> Result<Parcel, Refusal> {
        let fault = |words: &str| Err((StatusCode::INTERNAL_SERVER_ERROR, words.to_owned()));
        match panic::catch_unwind(|| (self.answer)(session, parcel)) {
            Ok(Ok(parcel)) => Ok(parcel),
            Ok(Err(error)) => Err((StatusCode::BAD_REQUEST, error.worded(&Vocabulary::COMMAND))),
            Err(_) => fault("tintpaint has a fault; its terminal tells more"),
        }
    }
}

/// It goes by the socket, and the others are posted.
pub const EDIT: Route = Route { limit: MESSAGE_LIMIT, answer: edit };

pub fn find(name: &str) -> Option<Route> {
    Some(match name {
        "setup" => Route { limit: 0, answer: |_, _| Ok(pack(&state::setup(), &[])) },
        "open" => Route { limit: UPLOAD_LIMIT, answer: open },
        "download" => Route { limit: MESSAGE_LIMIT, answer: download },
        _ => return None,
    })
}

pub fn over_limit(limit: usize) -> String {
    let fix = "; open it with `tintpaint paint IMAGE`, which takes any size";
    let fix = if limit == UPLOAD_LIMIT { fix } else { "" };
    format!("it is over the limit of {} MB{fix}", limit / 1_000_000)
}

fn pack(head: &Value, bytes: &[u8]) -> Parcel {
    [head.to_string().as_bytes(), b"\n", bytes].concat()
}

fn unpack<Head: DeserializeOwned>(mut parcel: Parcel) -> Result<(Head, Vec<u8>), Error> {
    let line = parcel.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let head = serde_json::from_slice(line).map_err(|cause| {
        Error::usage(format!("the request makes no sense ({cause}); reload the page"))
    })?;
    parcel.drain(..line.len());
    Ok((head, parcel))
}

/// A fault in one request must not lock the user out of the work.
fn lock(session: &Mutex<Session>) -> MutexGuard<'_, Session> {
    session.lock().unwrap_or_else(PoisonError::into_inner)
}

fn open(session: &Mutex<Session>, parcel: Parcel) -> Result<Parcel, Error> {
    #[derive(Deserialize)]
    struct Head {
        name: String,
    }
    let (Head { name }, file) = unpack(parcel)?;
    let (name, options) = (names::uploaded(&name), lock(session).options.clone());
    // The image in hand is given up only once the new one has opened.
    let easel = Easel::of_bytes(&name, file, options)?;
    lock(session).open(easel, name);
    Ok(pack(&Value::Null, &[]))
}

fn edit(session: &Mutex<Session>, parcel: Parcel) -> Result<Parcel, Error> {
    /// `opened` and `revision` are those of the last state that the page saw.
    #[derive(Deserialize)]
    struct Head {
        opened: u64,
        revision: u64,
        gestures: Vec<Gesture>,
        view: Option<Window>,
    }
    let (Head { opened, revision, gestures, view }, _) = unpack(parcel)?;
    let mut session = lock(session);
    // Another tab may have changed the work, or opened another image.
    let mut redraw = if revision == session.revision { Redraw::Touched } else { Redraw::All };
    let is_same_image = opened == session.opened;
    let mut problem = None;
    for gesture in gestures.into_iter().filter(|_| is_same_image) {
        match session.apply(gesture) {
            Ok(needed) => redraw = redraw.max(needed),
            Err(error) => problem = Some(error.worded(&Vocabulary::COMMAND)),
        }
    }
    let view = view.filter(|_| is_same_image);
    let drawing = view.map(|window| session.draw(window.view(), redraw.max(window.redraw)));
    let drawing = drawing.transpose()?.unwrap_or_default();
    let Rect { x, y, width, height } = drawing.rect;
    let drawn = json!({"rect": [x, y, width, height], "size": drawing.size});
    let head = json!({"state": state::of(&session), "problem": problem, "drawn": drawn});
    Ok(pack(&head, drawing.pixels.as_flattened()))
}

fn download(session: &Mutex<Session>, parcel: Parcel) -> Result<Parcel, Error> {
    let (wanted, _) = unpack::<Wanted>(parcel)?;
    let download = Download::new(&lock(session), wanted)?;
    let file = download.make()?;
    Ok(pack(&json!({"name": file.name, "notes": file.notes}), &file.bytes))
}

/// A [`View`] as the page writes it, with what the page knows to be out of date.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Window {
    shrink: usize,
    rect: [usize; 4],
    show: Show,
    draft_pixels: Option<usize>,
    redraw: Redraw,
}

impl Window {
    const fn view(&self) -> View {
        let Self { shrink, rect: [x, y, width, height], show, draft_pixels, .. } = *self;
        View { shrink, rect: Rect { x, y, width, height }, show, draft_pixels }
    }
}
