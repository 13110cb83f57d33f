//! Timing the contenders for one filter, pixel format and size against each other.

use std::time::{Duration, Instant};

use tintpaint::simd::{Sample, invert_memory};
use tintpaint::{Backend, Layout, Mask, Painter, PixelsMut, Threads};

use super::workload;
use crate::Stop;

pub struct Timing {
    /// `None` is the memory limit.
    pub backend: Option<Backend>,
    pub threads: usize,
    pub mpx_per_s: f64,
}

struct Contender {
    backend: Option<Backend>,
    threads: usize,
    painter: Painter,
    best: Duration,
    spent: Duration,
}

/// Contenders take turns, so that a noisy moment hits them alike, and each keeps its best time.
const ROUNDS: u32 = 12;
const TURN: Duration = Duration::from_millis(10);

/// `from_code` makes a sample of an 8-bit code, and `tolerance` is how far two roundings may differ.
pub fn measure<S: Sample + bytemuck::Pod + Into<f64>>(
    filter: &str,
    layout: Layout,
    colors: &[[u8; 3]],
    pixels: usize,
    (from_code, tolerance): (fn(u8) -> S, f64),
) -> Result<Vec<Timing>, Stop> {
    let samples = colors
        .iter()
        .cycle()
        .flat_map(|&[r, g, b]| [r, g, b, 200].into_iter().take(layout.channels()));
    let source = filled(pixels.saturating_mul(layout.channels()), samples.map(from_code))?;
    let mut image = filled(source.len(), source.iter().copied())?;
    let mask = (filter == workload::MASKED_CHAIN)
        .then(|| filled(pixels, (0..=255u8).cycle()))
        .transpose()?;
    let mask = mask
        .as_deref()
        .map(|levels| Mask::new(levels, pixels, 1))
        .transpose()
        .map_err(tintpaint::Error::from)?;

    let (mut contenders, mut expected) = (contenders(filter)?, Vec::new());
    for round in 1..=ROUNDS {
        for contender in &mut contenders {
            // A slow contender sits out rounds, but all run at least twice.
            let turn_end = contender.spent + TURN;
            while contender.spent < turn_end && (round <= 2 || contender.spent < 5 * ROUNDS * TURN)
            {
                let restoring = Instant::now();
                image.copy_from_slice(&source);
                let took =
                    contender.time(&mut image, layout, mask).map_err(tintpaint::Error::from)?;
                contender.best = contender.best.min(took);
                contender.spent += restoring.elapsed();
            }
            let agrees = |expected: &[S]| {
                image.iter().zip(expected).all(|(&a, &b)| (a.into() - b.into()).abs() <= tolerance)
            };
            match contender.backend {
                Some(Backend::Scalar) if round == 1 => {
                    expected = filled(image.len(), image.iter().copied())?
                }
                Some(backend) if round == 1 && !agrees(&expected) => {
                    return Err(Stop::Failed(format!(
                        "{backend} and scalar disagree on {filter}; please report this as a bug"
                    )));
                }
                _ => {}
            }
        }
    }
    let speed = |best: Duration| pixels as f64 / best.as_secs_f64().max(1e-9) / 1e6;
    Ok(contenders
        .iter()
        .map(|&Contender { backend, threads, best, .. }| Timing {
            backend,
            threads,
            mpx_per_s: speed(best),
        })
        .collect())
}

fn filled<T>(len: usize, items: impl Iterator<Item = T>) -> Result<Vec<T>, Stop> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(len).map_err(|_| {
        Stop::Usage("not enough memory for that many pixels; lower --pixels".into())
    })?;
    buffer.extend(items.take(len));
    Ok(buffer)
}

/// Scalar first, since the others are checked against it.
fn contenders(filter: &str) -> Result<Vec<Contender>, Stop> {
    let cores = rayon::current_num_threads();
    let alone = Backend::available().map(|backend| (Some(backend), 1));
    let together = (cores > 1).then(|| (Backend::available().last(), cores));
    let contender = |(backend, threads): (Option<Backend>, usize)| {
        let painter = workload::painter(filter)?
            .with_backend(backend.unwrap_or_default())
            .map_err(tintpaint::Error::from)?
            .with_threads(if threads == 1 { Threads::Calling } else { Threads::Pool });
        Ok(Contender { backend, threads, painter, best: Duration::MAX, spent: Duration::ZERO })
    };
    alone.chain(together).chain([(None, 1)]).map(contender).collect()
}

impl Contender {
    fn time<S: Sample + bytemuck::Pod>(
        &self,
        image: &mut [S],
        layout: Layout,
        mask: Option<Mask<'_>>,
    ) -> Result<Duration, tintpaint::simd::Error> {
        let (pixels, start) = (image.len() / layout.channels(), Instant::now());
        match (self.backend, mask) {
            (None, _) => invert_memory(bytemuck::cast_slice_mut(image)),
            (_, None) => self.painter.apply(PixelsMut::new(image, pixels, 1, layout)?),
            (_, Some(mask)) => {
                self.painter.apply_masked(PixelsMut::new(image, pixels, 1, layout)?, mask)?
            }
        }
        Ok(start.elapsed())
    }
}
