//! The interface between a format and everything else.
//!
//! Decoding gives [`Picture`]s and a [`Container`] that remembers the rest of the file. Writing the
//! same format goes back through that container, so what this crate does not understand survives.
//! Writing another format uses a blank container, after the pictures were fitted to its [`Holds`].

use std::io::Write;

use image::{ImageDecoder, ImageError};
use tintpaint_simd::Threads;

use crate::error::Result;
use crate::metadata::Field;
use crate::notes::Notes;
use crate::picture::{Bitmap, Depth, Picture, PixelType};
use crate::{Error, ErrorKind, Subsampling};

pub(crate) struct Codec {
    pub(crate) decode: fn(&[u8], &mut Decoding) -> Result<Decoded>,
    pub(crate) blank: fn() -> Box<dyn Container>,
    pub(crate) holds: Holds,
}

pub(crate) type Decoded = (Vec<Picture>, Box<dyn Container>);

pub(crate) trait Container: Send + Sync {
    /// `pictures` is not empty, and has one entry unless the format holds pages.
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()>;

    /// Names what only this container keeps, for the note when another format is written.
    fn extras(&self) -> Vec<String> {
        Vec::new()
    }
}

pub(crate) fn blank<C: Container + Default + 'static>() -> Box<dyn Container> {
    Box::<C>::default()
}

/// For [`Container::extras`]: the name of `trailer`, unless it is only padding.
pub(crate) fn trailer_name(trailer: &[u8]) -> Option<String> {
    trailer.iter().any(|&byte| byte != 0).then(|| "data after the image".to_owned())
}

/// What a format can store.
pub(crate) struct Holds {
    /// Shallowest first.
    pub(crate) depths: &'static [Depth],
    pub(crate) grey: bool,
    pub(crate) alpha: Alpha,
    pub(crate) pages: bool,
    pub(crate) animation: bool,
    pub(crate) longest_side: usize,
    pub(crate) metadata: &'static [Field],
    /// Whether viewers of this format obey the EXIF orientation.
    pub(crate) orientation: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alpha {
    None,
    Straight,
    Premultiplied,
}

impl Holds {
    /// One 8-bit RGB or RGBA picture and nothing else.
    pub(crate) const PLAIN: Self = Self {
        depths: &[Depth::U8],
        grey: false,
        alpha: Alpha::Straight,
        pages: false,
        animation: false,
        longest_side: i32::MAX as usize,
        metadata: &[],
        orientation: false,
    };
}

pub(crate) struct Decoding {
    /// Whether the pictures will be written back through their own container.
    pub(crate) keeps_format: bool,
    /// Whether the result will replace the only copy of the file.
    pub(crate) in_place: bool,
    /// Whether an indexed picture may come back as its palette alone.
    pub(crate) palette_suffices: bool,
    pub(crate) notes: Notes,
    /// `Calling` unless threads are to spare: sharing a decode out adds to its work.
    pub(crate) threads: Threads,
    max_pixels: u64,
    pixels: u64,
}

impl Decoding {
    pub(crate) fn new(max_pixels: u64) -> Self {
        Self {
            keeps_format: false,
            in_place: false,
            palette_suffices: false,
            notes: Notes::default(),
            threads: Threads::Calling,
            max_pixels,
            pixels: 0,
        }
    }

    /// Counts `frames` of `size` against the limit. A codec calls this before it allocates.
    pub(crate) fn admit(&mut self, (width, height): (usize, usize), frames: usize) -> Result<()> {
        if width == 0 || height == 0 || frames == 0 {
            return Err(Error::damaged("it has no pixels"));
        }
        let pixels = (width as u64).saturating_mul(height as u64).saturating_mul(frames as u64);
        self.pixels = self.pixels.saturating_add(pixels);
        if self.pixels <= self.max_pixels {
            return Ok(());
        }
        let (pixels, limit) = (self.pixels, self.max_pixels);
        let shape = if frames > 1 {
            format!("{frames} frames of {width}x{height}")
        } else {
            format!("{width}x{height}")
        };
        Err(Error::new(
            ErrorKind::TooLarge,
            format!(
                "{pixels} pixels ({shape}) are over the limit of {limit}; raise --max-pixels if you trust the file"
            ),
        ))
    }

    /// Admits and decodes the one image of a decoder from the `image` crate.
    pub(crate) fn read(
        &mut self,
        decoder: image::ImageResult<impl ImageDecoder>,
    ) -> Result<Bitmap> {
        let decoder = decoder.map_err(from_decoder)?;
        let (width, height) = decoder.dimensions();
        self.admit((width as usize, height as usize), 1)?;
        read_admitted(decoder)
    }
}

pub(crate) fn read_admitted(decoder: impl ImageDecoder) -> Result<Bitmap> {
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    let depth = match color.bytes_per_pixel() / color.channel_count() {
        1 => Depth::U8,
        2 => Depth::U16,
        _ => Depth::F32,
    };
    let mut bitmap = Bitmap::new(
        (width as usize, height as usize),
        PixelType::new(depth, color.channel_count().into()),
    )?;
    decoder.read_image(&mut bitmap.bytes).map_err(from_decoder)?;
    Ok(bitmap)
}

pub(crate) fn from_decoder(error: ImageError) -> Error {
    match error {
        ImageError::Unsupported(cause) => {
            Error::unsupported(format!("files like this one ({cause})"))
        }
        ImageError::Limits(cause) => Error::new(ErrorKind::TooLarge, cause),
        other => Error::damaged(other),
    }
}

pub(crate) fn from_encoder(cause: impl std::fmt::Display) -> Error {
    Error::mismatch(format!("the encoder refused the image ({cause}); try another --format"))
}

pub(crate) struct Encoding<'a> {
    pub(crate) out: &'a mut dyn Write,
    pub(crate) notes: &'a mut Notes,
    pub(crate) quality: Option<u8>,
    pub(crate) subsampling: Option<Subsampling>,
    /// Whether the source was a JPEG.
    pub(crate) from_lossy: bool,
    pub(crate) strip: bool,
    pub(crate) indexed: bool,
    pub(crate) threads: Threads,
}

impl Encoding<'_> {
    /// The quality of a lossy file whose source gives none.
    pub(crate) const DEFAULT_QUALITY: u8 = 90;

    /// Copies what followed the image in the source, unless that is to be stripped.
    pub(crate) fn write_trailer(&mut self, trailer: &[u8]) -> Result<()> {
        if self.strip {
            return Ok(());
        }
        self.notes.copied_trailer(trailer);
        self.write(&[trailer])
    }

    pub(crate) fn write(&mut self, parts: &[&[u8]]) -> Result<()> {
        parts
            .iter()
            .try_for_each(|part| self.out.write_all(part))
            .map_err(|cause| Error::io("write", cause))
    }
}
