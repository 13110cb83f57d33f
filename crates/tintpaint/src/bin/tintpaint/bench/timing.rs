//! Timing the contenders for one filter, pixel format and size against each other.

use std::time::{Duration, Instant};

use bytemuck::{cast_slice, cast_slice_mut};
use memmap2::MmapMut;
use tintpaint::simd::invert_bytes;
use tintpaint::{Backend, Layout, Threads};

use super::workload::{Loop, Number, Workload, agree, plain_loops};
use crate::stop::Stop;

#[derive(Clone, Copy, PartialEq)]
pub enum Row {
    Backend(Backend),
    Plain,
    Memory,
}

impl Row {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Backend(backend) => backend.name(),
            Self::Plain => "plain",
            Self::Memory => "memory",
        }
    }
}

pub struct Timing {
    pub row: Row,
    pub threads: usize,
    pub mpx_per_s: f64,
}

/// One way to do a row's work. The row gets the best of its ways.
struct Contender<S> {
    row: Row,
    threads: usize,
    work: Loop<S>,
    best: Duration,
    spent: Duration,
}

/// Contenders take turns on one buffer, so that a noisy moment hits them alike, and each keeps its
/// best time.
const ROUNDS: u32 = 12;
const TURN: Duration = Duration::from_millis(10);
/// A contender that has taken this long sits out the later rounds, but all run at least twice.
const PATIENCE: Duration = Duration::from_millis(600);

pub fn measure<S: Number>(
    name: &str,
    workload: &Workload,
    layout: Layout,
    colors: &[[u8; 3]],
    pixels: usize,
) -> Result<Vec<Timing>, Stop> {
    let len = pixels.saturating_mul(layout.channels());
    let mut buffers = [buffer::<S>(len)?, buffer::<S>(len)?, buffer::<S>(len)?];
    let [source, image, expected] = buffers.each_mut().map(|bytes| cast_slice_mut::<u8, S>(bytes));
    let pixel = |&[r, g, b]: &[u8; 3]| [r, g, b, 200].into_iter().take(layout.channels());
    let codes = colors.iter().cycle().flat_map(pixel);
    source.iter_mut().zip(codes).for_each(|(sample, code)| *sample = S::from_code(code));
    let mut mask = buffer::<u8>(pixels)?;
    mask.iter_mut().zip((0..=255).cycle()).for_each(|(level, code)| *level = code);

    let mut contenders = contenders::<S>(workload, layout);
    for round in 1..=ROUNDS {
        for contender in contenders.iter_mut().filter(|each| round <= 2 || each.spent < PATIENCE) {
            contender.take_turn(source, image, &mask);
            if round > 1 {
                continue;
            }
            if contender.row == Row::Backend(Backend::Scalar) {
                expected.copy_from_slice(image);
            } else if !is_right(contender.row, image, source, expected) {
                let row = contender.row.name();
                return Err(Stop::Failed(format!(
                    "{row} gives a wrong result for {name}; please report this as a bug"
                )));
            }
        }
    }
    let rows = contenders.chunk_by(|a, b| (a.row, a.threads) == (b.row, b.threads));
    let timing = |ways: &[Contender<S>]| {
        let best = ways.iter().map(|way| way.best).min().unwrap_or_default();
        let mpx_per_s = pixels as f64 / best.as_secs_f64().max(1e-9) / 1e6;
        Timing { row: ways[0].row, threads: ways[0].threads, mpx_per_s }
    };
    Ok(rows.map(timing).collect())
}

/// Room for `len` samples, in huge pages where Linux has them. NumPy's arrays are, and small pages
/// cost a pass over memory up to a tenth of its speed.
fn buffer<S>(len: usize) -> Result<MmapMut, Stop> {
    let buffer = MmapMut::map_anon(len.saturating_mul(size_of::<S>()))
        .map_err(|_| Stop::usage("not enough memory for that many pixels; lower --pixels"))?;
    #[cfg(target_os = "linux")]
    // It is only advice, which a kernel may lack.
    let _ = buffer.advise(memmap2::Advice::HugePage);
    Ok(buffer)
}

fn is_right<S: Number>(row: Row, image: &[S], source: &[S], expected: &[S]) -> bool {
    if row == Row::Memory {
        let [image, source] = [image, source].map(cast_slice::<S, u8>);
        return image.iter().zip(source).all(|(new, old)| *new == !old);
    }
    agree(image, expected)
}

/// In the order of the table. Scalar is first, since the others are checked against it.
fn contenders<S: Number>(workload: &Workload, layout: Layout) -> Vec<Contender<S>> {
    let painting = |backend, count| {
        let threads = if count == 1 { Threads::Calling } else { Threads::Pool };
        Contender::new(Row::Backend(backend), count, workload.painting(layout, backend, threads))
    };
    let vectors = Vec::from_iter(Backend::available().filter(|&each| each != Backend::Scalar));
    let mut contenders = vec![painting(Backend::Scalar, 1)];
    for plain in plain_loops(workload, layout) {
        contenders.push(Contender::new(Row::Plain, 1, plain));
    }
    contenders.extend(vectors.iter().map(|&backend| painting(backend, 1)));
    if let (Some(&fastest), cores @ 2..) = (vectors.last(), rayon::current_num_threads()) {
        contenders.push(painting(fastest, cores));
    }
    for backend in vectors {
        for prefetch in [false, true] {
            let invert = move |samples: &mut [S], _: &[u8]| {
                let bytes = cast_slice_mut(samples);
                invert_bytes(bytes, backend, prefetch).expect("the back end is available");
            };
            contenders.push(Contender::new(Row::Memory, 1, Box::new(invert)));
        }
    }
    contenders
}

impl<S: Number> Contender<S> {
    fn new(row: Row, threads: usize, work: Loop<S>) -> Self {
        Self { row, threads, work, best: Duration::MAX, spent: Duration::ZERO }
    }

    fn take_turn(&mut self, source: &[S], image: &mut [S], mask: &[u8]) {
        let turn = Instant::now();
        loop {
            image.copy_from_slice(source);
            let start = Instant::now();
            (self.work)(image, mask);
            self.best = self.best.min(start.elapsed());
            if turn.elapsed() >= TURN {
                break;
            }
        }
        self.spent += turn.elapsed();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<S: Number>(codes: &[u8]) {
        for (name, workload) in Workload::all() {
            for layout in [Layout::Rgb, Layout::Rgba, Layout::Bgr, Layout::Bgra] {
                let mask = &codes[..codes.len() / 4];
                let codes = &codes[..mask.len() * layout.channels()];
                let source = Vec::from_iter(codes.iter().copied().map(S::from_code));
                let contenders = contenders::<S>(&workload, layout);
                let output = |contender: &Contender<S>| {
                    let mut image = source.clone();
                    (contender.work)(&mut image, mask);
                    image
                };
                let expected = output(&contenders[0]);
                for contender in &contenders {
                    let row = contender.row;
                    let case = format!("{} {name} {layout:?}", row.name());
                    assert!(is_right(row, &output(contender), &source, &expected), "{case}");
                    assert!(!is_right(row, &source, &source, &expected), "idling passes: {case}");
                }
            }
        }
    }

    /// A user's image may have any colours, and a wrong plain loop would fail the run.
    #[test]
    fn every_contender_is_right_on_any_colors() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut code = || [0, 255, 128, rng.u8(..16), rng.u8(..), rng.u8(..)][rng.usize(..6)];
        let codes: Vec<u8> = (0..4 * 3001).map(|_| code()).collect();
        check::<u8>(&codes);
        check::<u16>(&codes);
        check::<f32>(&codes);
    }
}
