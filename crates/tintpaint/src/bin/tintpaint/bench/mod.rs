//! `tintpaint bench`.

mod timing;
mod workload;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use serde_json::json;
use timing::{Timing, measure};
use tintpaint::Backend;
use workload::PixelFormat;

use crate::{Stop, values};

#[derive(Args)]
#[command(
    after_help = "Each figure is the best of many runs in place, with the result checked against scalar.\n\
                        `memory` reads and rewrites the same buffer on one thread, and computes nothing."
)]
pub struct BenchArgs {
    /// Time this image's pixels, repeated or cut to --pixels [default: generated colours]
    image: Option<PathBuf>,
    /// What to time; may repeat
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        default_value = "tint,whiten,blacken",
        value_parser = PossibleValuesParser::new(workload::NAMES.into_iter().chain(["all"])),
    )]
    filter: Vec<String>,
    /// How pixels are stored; may repeat
    #[arg(long, value_delimiter = ',', default_value = "rgb8,rgba8")]
    layout: Vec<PixelFormat>,
    /// Pixels in the buffer; may repeat [default: the image's, or 65536 and 24000000]
    #[arg(long, value_name = "N", value_parser = values::count)]
    pixels: Vec<u64>,
    /// Print an array of {filter, layout, pixels, backend, threads, mpx_per_s}
    #[arg(long)]
    json: bool,
}

pub fn run(args: &BenchArgs) -> Result<(), Stop> {
    let colors = args.image.as_deref().map_or_else(|| Ok(workload::generated()), workload::load)?;
    let sizes = match (&args.pixels[..], &args.image) {
        ([], Some(_)) => vec![colors.len()],
        ([], None) => vec![65_536, 24_000_000],
        (sizes, _) => sizes.iter().map(|&pixels| pixels as usize).collect(),
    };
    let all = args.filter.iter().any(|name| name == "all");
    let filters = workload::NAMES
        .into_iter()
        .filter(|name| all || args.filter.iter().any(|wanted| wanted == name));

    let mut records = Vec::new();
    for filter in filters {
        for (format, &pixels) in
            args.layout.iter().flat_map(|format| sizes.iter().map(move |pixels| (format, pixels)))
        {
            let timings = match format.sample_bytes() {
                1 => measure::<u8>(filter, format.layout(), &colors, pixels, (|code| code, 1.0)),
                2 => measure::<u16>(
                    filter,
                    format.layout(),
                    &colors,
                    pixels,
                    (|code| u16::from(code) * 257, 1.0),
                ),
                _ => measure::<f32>(
                    filter,
                    format.layout(),
                    &colors,
                    pixels,
                    (|code| f32::from(code) / 255.0, 1e-5),
                ),
            }?;
            if !args.json {
                print_table(&format!("{filter}, {}, {pixels} pixels", format.name()), &timings)?;
            }
            records.extend(timings.iter().map(|timing| {
                json!({
                    "filter": filter,
                    "layout": format.name(),
                    "pixels": pixels,
                    "backend": name(timing),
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

fn name(timing: &Timing) -> &'static str {
    timing.backend.map_or("memory", Backend::name)
}

fn print_table(title: &str, timings: &[Timing]) -> io::Result<()> {
    let speed_of = |backend| {
        timings
            .iter()
            .find(|timing| timing.backend == backend)
            .map_or(f64::NAN, |timing| timing.mpx_per_s)
    };
    let (scalar, memory) = (speed_of(Some(Backend::Scalar)), speed_of(None));
    let mut out = io::stdout().lock();
    writeln!(
        out,
        "{title}\n  {:<9}{:>8}{:>10}{:>11}{:>11}",
        "back end", "threads", "Mpx/s", "vs scalar", "of memory"
    )?;
    for timing @ &Timing { threads, mpx_per_s, .. } in timings {
        writeln!(
            out,
            "  {:<9}{threads:>8}{mpx_per_s:>10.0}{:>10.1}x{:>10.0}%",
            name(timing),
            mpx_per_s / scalar,
            100.0 * mpx_per_s / memory
        )?;
    }
    writeln!(out)
}
