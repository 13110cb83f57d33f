//! The bytes that follow an image in its file. They are copied to the end of the output.

use crate::Result;
use crate::codec::{Container, Encoding};
use crate::picture::Picture;

struct Trailed<C> {
    container: C,
    trailer: Vec<u8>,
    /// Whether only decoding finds where it starts.
    is_unmarked: bool,
}

/// For a format whose framing shows where the image ends.
pub(super) fn marked(container: impl Container, trailer: Vec<u8>) -> Box<dyn Container> {
    Box::new(Trailed { container, trailer, is_unmarked: false })
}

/// For any other. The trailer is then still to be searched for a location.
pub(super) fn unmarked(container: impl Container, trailer: Vec<u8>) -> Box<dyn Container> {
    Box::new(Trailed { container, trailer, is_unmarked: true })
}

/// For [`Container::extras`]: the name of `trailer`, unless it is only padding.
pub(super) fn name(trailer: &[u8]) -> Option<String> {
    trailer.iter().any(|&byte| byte != 0).then(|| "data after the image".to_owned())
}

impl<C: Container> Container for Trailed<C> {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        self.container.encode(pictures, encoding)?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        self.container.extras().into_iter().chain(name(&self.trailer)).collect()
    }

    fn trailer_mut(&mut self) -> &mut [u8] {
        if self.is_unmarked { &mut self.trailer } else { &mut [] }
    }
}
