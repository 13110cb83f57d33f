//! What the formats that are read but not written share.

use crate::codec::{Codec, Container, Decoded, Decoding, Encoding, Holds, blank};
use crate::picture::Picture;
use crate::{Error, Result, Source, error};

pub(super) const fn codec(decode: fn(&Source, &mut Decoding) -> Result<Decoded>) -> Codec {
    Codec { decode, blank: blank::<Unwritten>, holds: Holds::PLAIN }
}

/// It knows only the names of what another format loses.
#[derive(Default)]
pub(super) struct Unwritten {
    pub(super) extras: Vec<String>,
}

impl Container for Unwritten {
    fn encode(&self, _: Vec<Picture>, _: &mut Encoding<'_>) -> Result<()> {
        Err(error::unfit_format("this format is read but not written"))
    }

    fn extras(&self) -> Vec<String> {
        self.extras.clone()
    }
}
