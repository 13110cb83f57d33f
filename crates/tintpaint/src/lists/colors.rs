//! Lists of colours: plain lines, CSV, and GIMP palettes.

use std::collections::HashMap;
use std::str::FromStr;

use super::{lines, to_utf8};
use crate::error::Result;
use crate::{Color, Error};

/// A colour with a name for the files that it makes.
///
/// Parsed from a colour alone, the name is that text if it is a word such as `teal`, and otherwise
/// the hex digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedColor {
    /// The name.
    pub name: String,
    /// The colour.
    pub color: Color,
}

impl NamedColor {
    fn new(name: &str, color: Color) -> Self {
        Self {
            name: if name.is_empty() { color.to_string()[1..].to_owned() } else { name.to_owned() },
            color,
        }
    }
}

impl FromStr for NamedColor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().trim_start_matches('#');
        Ok(Self::new(
            if word.chars().all(char::is_alphanumeric) { word } else { "" },
            text.parse()?,
        ))
    }
}

/// The colours in a list: one a line, `name,colour` rows, or a GIMP palette.
///
/// Rows may be split by commas, semicolons, tabs or bars. A header row may reorder the columns and
/// add others. UTF-16, byte-order marks, blank rows and `# comments` are understood.
///
/// ```
/// let colors = tintpaint::parse_color_list(b"Name;Colour\r\nOcean;#036\r\n;\r\nSand;rgb(220, 200, 150)")?;
/// assert_eq!(colors[1].name, "Sand");
/// # Ok::<(), tintpaint::Error>(())
/// ```
///
/// # Errors
/// Names the first line that cannot be read or that repeats a name. An empty list is an error too.
pub fn parse_color_list(list: &[u8]) -> Result<Vec<NamedColor>> {
    let text = to_utf8(list);
    let on_line = |number: usize, error: Error| Error::usage(format!("line {number}: {error}"));
    let mut rows = Vec::new();
    for (line, number) in lines(&text).zip(1..) {
        let line = str::from_utf8(line).map_err(|_| {
            on_line(
                number,
                Error::usage(format!(
                    "{:?} is not UTF-8; save the list as \"CSV UTF-8\"",
                    String::from_utf8_lossy(line)
                )),
            )
        })?;
        let line = line.trim_matches(|c: char| c == ' ' || c == '\u{200B}');
        let is_remark = line == "#"
            || ["# ", "//", "sep=", "\"sep="].iter().any(|start| line.starts_with(start));
        if !is_remark && line.chars().any(|c| !c.is_whitespace() && !",;|\"".contains(c)) {
            rows.push((number, line));
        }
    }

    let gimp =
        rows.first().is_some_and(|(_, line)| line.trim_end().eq_ignore_ascii_case("GIMP Palette"));
    let mut table = Table::detect(&rows);
    let (mut colors, mut seen) = (Vec::new(), HashMap::new());
    for (index, &(number, line)) in rows.iter().enumerate().skip(gimp.into()) {
        let read = if gimp { read_gimp_row(line) } else { table.read(index, line) };
        let Some(entry) = read.map_err(|error| on_line(number, error))? else { continue };
        match seen.insert(entry.name.clone(), (number, entry.color)) {
            None => colors.push(entry),
            Some((_, color)) if color == entry.color => {}
            Some((first, _)) => {
                return Err(on_line(
                    number,
                    Error::usage(format!(
                        "the name {:?} is taken by line {first}; rename one",
                        entry.name
                    )),
                ));
            }
        }
    }
    if colors.is_empty() {
        Err(Error::usage("the list has no colours; put one on each line"))
    } else {
        Ok(colors)
    }
}

fn read_gimp_row(line: &str) -> Result<Option<NamedColor>> {
    if ["#", "Name:", "Columns:"].iter().any(|start| line.starts_with(start)) {
        return Ok(None);
    }
    let mut words = line.split_whitespace();
    let [Some(r), Some(g), Some(b)] = [(); 3].map(|()| words.next()?.parse::<u8>().ok()) else {
        return Err(Error::usage(format!(
            "{line:?} does not start with three numbers from 0 to 255"
        )));
    };
    let name = words.collect::<Vec<_>>().join(" ");
    Ok(Some(NamedColor::new(
        if name == "Untitled" { "" } else { name.trim_start_matches('#') },
        [r, g, b].into(),
    )))
}

/// How the rows of a CSV list are laid out.
struct Table {
    delimiter: u8,
    /// The header's row, and the columns that it gives for the name and the colour.
    header: Option<(usize, Option<usize>, usize)>,
}

impl Table {
    fn detect(rows: &[(usize, &str)]) -> Self {
        let rows_split_by = |&delimiter: &u8| {
            rows.iter().filter(|(_, line)| cells(line, delimiter).len() > 1).count()
        };
        // The last of equals wins, and a comma is the likeliest to be part of a name.
        let delimiter = (*b",|;\t").into_iter().max_by_key(rows_split_by).unwrap_or(b',');
        // Only a title can stand above a header, and a title holds no colour.
        let top = rows.iter().take(8).map(|(_, line)| cells(line, delimiter));
        let top = top.take_while(|cells| cells.iter().all(|cell| cell.parse::<Color>().is_err()));
        let header = top
            .enumerate()
            .filter_map(|(row, cells)| read_header(&cells).map(|(name, color)| (row, name, color)))
            .last();
        Self { delimiter, header }
    }

    fn read(&mut self, row: usize, line: &str) -> Result<Option<NamedColor>> {
        let cells = cells(line, self.delimiter);
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let filled: Vec<&str> =
            cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        let (name, text) = match (self.header, &filled[..]) {
            (Some((header, ..)), _) if row <= header => return Ok(None),
            (Some((_, name, color)), _) => (name.map_or("", cell), cell(color)),
            (None, &[text]) => ("", text),
            (None, &[name, text]) => (name, text),
            (None, _) => {
                return Err(Error::usage(format!(
                    "{line:?} has {} cells; give a name and a colour, or add a header row that names them",
                    filled.len()
                )));
            }
        };
        if text.len() < 6 && !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::usage(format!(
                "{text:?} may be hex that lost its leading zeros in a spreadsheet; write it with a #"
            )));
        }
        let unnamed: NamedColor = text.parse()?;
        Ok(Some(if name.is_empty() { unnamed } else { NamedColor::new(name, unnamed.color) }))
    }
}

/// The columns of the name and the colour, if these cells are headings.
fn read_header(cells: &[String]) -> Option<(Option<usize>, usize)> {
    let find = |words: &[&str], except: Option<usize>| {
        words.iter().find_map(|word| {
            let has_word = |cell: &String| {
                cell.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|part| part == *word)
            };
            (0..cells.len()).find(|&column| Some(column) != except && has_word(&cells[column]))
        })
    };
    // A cell with a digit or a # is a mistyped colour, not a heading.
    if cells.iter().any(|cell| cell.contains(|c: char| c == '#' || c.is_ascii_digit())) {
        return None;
    }
    let name = find(&["name", "label", "title", "variant", "nom", "nombre", "nome"], None);
    let color = find(
        &[
            "hex", "rgb", "colour", "color", "colours", "colors", "value", "code", "farbe",
            "couleur",
        ],
        name,
    )?;
    let other = (0..cells.len()).find(|&column| column != color && !cells[column].is_empty());
    Some((name.or(other), color))
}

/// The trimmed cells of a row. A delimiter inside `rgb(…)` splits nothing, even without quotes.
fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let mut cells: Vec<String> = Vec::new();
    for cell in &reader.records().next().and_then(|record| record.ok()).unwrap_or_default() {
        match cells.last_mut().filter(|open| open.contains('(') && !open.contains(')')) {
            Some(open) => open.extend([",", cell]),
            None => cells.push(cell.to_owned()),
        }
    }
    let tidy = |cell: &String| {
        let cell = cell.trim();
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).to_owned()
    };
    cells.iter().map(tidy).collect()
}
