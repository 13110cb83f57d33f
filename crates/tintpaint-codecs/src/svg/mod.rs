//! SVG and SVGZ, in which only the colours change. The file is never rebuilt: its text is copied,
//! with new colours at some spots.
//!
//! | Module | Gives |
//! |---|---|
//! | `limits` | The bounds on size and work, which all the rest keep to |
//! | `gzip`, `encoding` | The text |
//! | `tree`, `plain` | Its elements and attributes, with their places |
//! | `css`, `value`, `color`, `styles` | The declarations, and the colours in them |
//! | `selector`, `applied`, `cascade` | Which elements those are for, and which have none |
//! | `masks` | Which colours are opacities |
//! | `spots`, `data_url` | The places to change |
//! | `location` | The same file without the place where its photos were taken |

mod applied;
mod cascade;
mod color;
mod css;
mod data_url;
mod encoding;
pub(crate) mod gzip;
mod limits;
mod location;
mod masks;
mod plain;
mod selector;
mod spots;
mod styles;
mod tree;
mod value;

use encoding_rs::Encoding;
use flate2::GzHeader;

use crate::picture::make_room;
use crate::{Notes, Result, Source};
pub use color::Codes;
use data_url::DataUrl;
use encoding::{bad, line_ends};
pub use gzip::is_packed;
use limits::Budget;
use plain::Plain;
use spots::{Edit, Spot, Spots};
use tree::Tree;

pub struct Drawing {
    pub(crate) text: String,
    encoding: &'static Encoding,
    gzip: Option<GzHeader>,
    spots: Spots,
    /// In CSS pixels, or 0 where the file does not say.
    pub size: (usize, usize),
}

impl Drawing {
    pub fn open(file: &Source) -> Result<Self> {
        limits::admit_bytes(file.len(), "has")?;
        let (mut bytes, mut gzip) = (file.whole()?, None);
        if gzip::is_packed(&bytes) {
            let (unpacked, header) = gzip::unpack(&bytes)?;
            bytes = unpacked.into();
            gzip = Some(header);
        }
        let (text, encoding) = encoding::decode(&bytes)?;
        drop(bytes);
        let (budget, _copies) = (Budget::default(), make_room(Plain::max_bytes(&text))?);
        let tree = Tree::parse(&text, &budget)?;
        let (spots, size) = (Spots::find(&tree, &budget)?, size_of_root(&tree));
        Ok(Self { text, encoding, gzip, spots, size })
    }

    /// All that [`repaint`](Self::repaint) must be given anew.
    pub fn colors(&self) -> &[Codes] {
        &self.spots.colors
    }

    pub const fn notes(&self) -> &Notes {
        &self.spots.notes
    }

    pub const fn uses_current_color(&self) -> bool {
        self.spots.uses_current_color
    }

    pub const fn is_packed(&self) -> bool {
        self.gzip.is_some()
    }

    /// The text with `colors` for its own, or `None` if nothing changes. `paint_image` does the same
    /// for each file that is embedded, and is told its line.
    pub fn repaint(
        &self,
        colors: &[Codes],
        mut paint_image: impl FnMut(&[u8], usize) -> Result<Option<Vec<u8>>>,
    ) -> Result<Option<String>> {
        let (text, changes) =
            (&self.text, |index: usize| colors[index] != self.spots.colors[index]);
        let (mut out, mut new, mut copied) = (String::new(), String::new(), 0);
        let (mut line, mut counted) = (1, 0);
        for Spot { place, edit } in &self.spots.spots {
            new.clear();
            match edit {
                &Edit::Color(index) if changes(index) => {
                    color::write(&mut new, colors[index], &text[place.clone()]);
                    // A bracket needed no space after it.
                    if text[place.end..].starts_with(|c: char| c.is_alphanumeric() || c == '-') {
                        new.push(' ');
                    }
                }
                Edit::Default { before, color: index, after } if changes(*index) => {
                    new.push_str(before);
                    color::write(&mut new, colors[*index], "");
                    new.push_str(after);
                }
                Edit::Pin { text: pin, colors: indices } if indices.clone().any(changes) => {
                    new.push_str(pin)
                }
                Edit::Image => {
                    line += line_ends(&text.as_bytes()[counted..place.start]);
                    counted = place.start;
                    let _copies = make_room(Plain::max_bytes(&text[place.clone()]))?;
                    let invalid =
                        || bad(text, place.start, "the embedded image is not valid base64");
                    let url = DataUrl::read(&text[place.clone()]).ok_or_else(invalid)?;
                    if let Some(painted) = paint_image(&url.bytes, line)? {
                        // Base64 adds a third, to a text that may double.
                        let _text = make_room(3 * painted.len())?;
                        url.write_with(&painted, &mut new);
                    }
                }
                _ => {}
            }
            if !new.is_empty() {
                let len = out.len() + new.len() + text.len() - copied;
                if len > out.capacity() {
                    // Most colours keep their length, so a little to spare saves growing again.
                    let _room = make_room(len + len / 4)?;
                    out.reserve_exact(len + len / 4 - out.len());
                }
                out.extend([&text[copied..place.start], &new]);
                copied = place.end;
            }
        }
        Ok((!out.is_empty()).then(|| out + &text[copied..]))
    }

    /// The file for a text from [`repaint`](Self::repaint).
    pub fn encode(&self, text: Option<String>, packed: bool) -> Result<Vec<u8>> {
        let _copy = make_room(if text.is_none() { self.text.len() } else { 0 })?;
        let bytes = encoding::encode(text.unwrap_or_else(|| self.text.clone()), self.encoding)?;
        if packed { gzip::pack(&bytes, &self.gzip.clone().unwrap_or_default()) } else { Ok(bytes) }
    }
}

fn size_of_root(tree: &Tree<'_>) -> (usize, usize) {
    const PER_INCH: [(&str, f64); 7] = [
        ("", 96.0),
        ("px", 96.0),
        ("pt", 72.0),
        ("pc", 6.0),
        ("mm", 25.4),
        ("cm", 2.54),
        ("in", 1.0),
    ];
    let pixels = |text: &str| {
        let in_unit = |(unit, per_inch): (&str, f64)| {
            Some(text.trim().strip_suffix(unit)?.parse::<f64>().ok()? * 96.0 / per_inch)
        };
        PER_INCH.into_iter().find_map(in_unit)
    };
    let side = |name: &str, field: usize| {
        let stated = tree.value(0, name).and_then(pixels);
        let side = stated.or_else(|| pixels(tree.list(0, "viewBox").nth(field)?));
        side.unwrap_or(0.0).round() as usize
    };
    (side("width", 2), side("height", 3))
}
