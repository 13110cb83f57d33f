//! `tintpaint bench`.

mod pixels;
mod timing;
mod workload;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use serde_json::json;
use timing::{Row, Timing, measure};
use tintpaint::scalar::Filter;
use tintpaint::{Backend, Layout};
use workload::Workload;

use crate::stop::Stop;
use crate::values;

/// [`measure`], for one type of sample.
type Measure = fn(&str, &Workload, Layout, &[[u8; 3]], usize) -> Result<Vec<Timing>, Stop>;

const FORMATS: [(&str, Layout, Measure); 12] = [
    ("rgb8", Layout::Rgb, measure::<u8>),
    ("rgba8", Layout::Rgba, measure::<u8>),
    ("bgr8", Layout::Bgr, measure::<u8>),
    ("bgra8", Layout::Bgra, measure::<u8>),
    ("rgb16", Layout::Rgb, measure::<u16>),
    ("rgba16", Layout::Rgba, measure::<u16>),
    ("bgr16", Layout::Bgr, measure::<u16>),
    ("bgra16", Layout::Bgra, measure::<u16>),
    ("rgb32f", Layout::Rgb, measure::<f32>),
    ("rgba32f", Layout::Rgba, measure::<f32>),
    ("bgr32f", Layout::Bgr, measure::<f32>),
    ("bgra32f", Layout::Bgra, measure::<f32>),
];

#[derive(Args)]
#[command(after_help = "\
Each figure is the best of many runs in place, with the result checked.

  scalar  The papers' route through a colour model, in f64. It is the specification, and not written for speed
  plain   The quickest of some ordinary loops, closed forms and tables, which the compiler may vectorise.
          The gain of SIMD is the gain over this row
  memory  The quickest of some ways to read and rewrite the same buffer on one thread, computing nothing")]
pub struct BenchArgs {
    /// Time this image's pixels, repeated or cut to --pixels [default: generated colours]
    image: Option<PathBuf>,
    /// What to time; may repeat
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        default_value = "tint,whiten,blacken",
        value_parser = PossibleValuesParser::new(Workload::all().map(|(name, _)| name).chain(["all"])),
    )]
    filter: Vec<String>,
    /// How pixels are stored; may repeat
    #[arg(long, value_delimiter = ',', default_value = "rgb8,rgba8")]
    #[arg(value_parser = FORMATS.map(|(name, ..)| name))]
    layout: Vec<String>,
    /// Pixels in the buffer; may repeat [default: the image's, or 65536 and 24000000]
    #[arg(long, value_name = "N", value_parser = values::count)]
    pixels: Vec<u64>,
    /// Print an array of {filter, layout, pixels, backend, threads, mpx_per_s}
    #[arg(long)]
    json: bool,
}

pub fn run(args: &BenchArgs) -> Result<(), Stop> {
    let colors = args.image.as_deref().map_or_else(|| Ok(pixels::generated()), pixels::load)?;
    let sizes = match (&args.pixels[..], &args.image) {
        ([], Some(_)) => vec![colors.len()],
        ([], None) => vec![65_536, 24_000_000],
        (sizes, _) => sizes.iter().map(|&pixels| pixels as usize).collect(),
    };
    let formats = args.layout.iter().flat_map(|name| FORMATS.into_iter().find(|row| row.0 == name));
    let cases = Vec::from_iter(formats.flat_map(|row| sizes.iter().map(move |&size| (row, size))));
    let all = args.filter.iter().any(|name| name == "all");
    let workloads =
        Workload::all().filter(|(name, _)| all || args.filter.iter().any(|wanted| wanted == name));

    let mut records = Vec::new();
    for (filter, workload) in workloads {
        let sprite = match (&workload, &args.image) {
            (Workload::Lone(Filter::Swap(swap)), None) => Some(pixels::sprite(swap)),
            _ => None,
        };
        let colors = sprite.as_ref().unwrap_or(&colors);
        for &((format, layout, measure), pixels) in &cases {
            let timings = measure(filter, &workload, layout, colors, pixels)?;
            if !args.json {
                print_table(&format!("{filter}, {format}, {pixels} pixels"), &timings)?;
            }
            records.extend(timings.iter().map(|timing| {
                json!({
                    "filter": filter,
                    "layout": format,
                    "pixels": pixels,
                    "backend": timing.row.name(),
                    "threads": timing.threads,
                    "mpx_per_s": (timing.mpx_per_s * 100.0).round() / 100.0,
                })
            }));
        }
    }
    if args.json {
        writeln!(io::stdout(), "{:#}", json!(records))?;
    }
    Ok(())
}

fn print_table(title: &str, timings: &[Timing]) -> io::Result<()> {
    let speed_of = |row| {
        timings.iter().find(|timing| timing.row == row).map_or(f64::NAN, |timing| timing.mpx_per_s)
    };
    let [plain, scalar, memory] =
        [Row::Plain, Row::Backend(Backend::Scalar), Row::Memory].map(speed_of);
    let mut out = io::stdout().lock();
    writeln!(out, "{title}\n  back end  threads     Mpx/s   vs plain  vs scalar  of memory")?;
    for &Timing { row, threads, mpx_per_s } in timings {
        writeln!(
            out,
            "  {:<9}{threads:>8}{mpx_per_s:>10.0}{:>10.2}x{:>10.1}x{:>10.0}%",
            row.name(),
            mpx_per_s / plain,
            mpx_per_s / scalar,
            100.0 * mpx_per_s / memory
        )?;
    }
    writeln!(out)
}
