//! The markers and prefixes of JPEG's metadata. They lie outside its codec, since a build without that
//! must still find the location in a JPEG inside another file.

pub(crate) const APP0: u8 = 0xE0;
pub(crate) const APP1: u8 = 0xE1;
pub(crate) const APP11: u8 = 0xEB;
pub(crate) const APP13: u8 = 0xED;
pub(crate) const APP15: u8 = 0xEF;
pub(crate) const COM: u8 = 0xFE;

pub(crate) const XMP: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";
pub(crate) const EXTENDED_XMP: &[u8] = b"http://ns.adobe.com/xmp/extension/\0";
pub(crate) const PHOTOSHOP: &[u8] = b"Photoshop 3.0\0";
pub(crate) const GUID_LEN: usize = 32;
