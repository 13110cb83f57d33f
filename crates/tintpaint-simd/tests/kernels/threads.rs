//! Painters share large images with the pool, and any number of threads gives the bytes of one.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};
use tintpaint_scalar::Filter;
use tintpaint_simd::{Backend, Layout, Mask, Painter, PixelsMut, Threads};

use crate::support::*;

/// Just enough for the cheapest path to be worth sharing.
const WIDTH: usize = 2101;
const HEIGHT: usize = 2003;

struct Case<'a> {
    name: String,
    painter: Painter,
    stride: usize,
    mask: Option<&'a [u8]>,
}

impl Case<'_> {
    fn paint(&self, samples: &mut [u8]) {
        let pixels = PixelsMut::new(samples, WIDTH, HEIGHT, Layout::Rgb).unwrap();
        let pixels = pixels.with_stride(self.stride).unwrap();
        match self.mask.map(|mask| Mask::new(mask, WIDTH, HEIGHT).unwrap()) {
            Some(mask) => self.painter.apply_masked(pixels, mask).unwrap(),
            None => self.painter.apply(pixels),
        }
    }

    fn on_the_caller(&self) -> Self {
        let painter = self.painter.clone().with_threads(Threads::Calling);
        Self { painter, name: self.name.clone(), ..*self }
    }
}

/// Calls `check` for each path, with and without padding, and gives it an image.
fn each_case(check: impl Fn(&Case<'_>, &[u8])) {
    let (colors, mask) = (u8::random((WIDTH * 3 + 5) * HEIGHT, 10), u8::random(WIDTH * HEIGHT, 11));
    let (tint, shift) = (|| Filter::Tint(paint(0x3399ee)), || Filter::ShiftHue(-77.0));
    let paths = [
        ("bytes", chain([tint()]), None),
        ("words", chain([shift()]), None),
        ("floats", chain([shift(), Filter::Whiten(0.2)]), None),
        ("masked floats", chain([tint()]), Some(&mask[..])),
    ];
    for (path, chain, mask) in paths {
        for stride in [WIDTH * 3, WIDTH * 3 + 5] {
            let name = format!("{path}, stride {stride}");
            check(&Case { name, painter: painter(&chain, Backend::Auto), stride, mask }, &colors);
        }
    }
}

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Paints on one thread of a pool while the other asks for jobs, and says whether it got one.
///
/// A painter takes back a job that nobody has begun, so it paints again, up to `tries` times.
fn another_thread_gets_a_job(case: &Case<'_>, colors: &[u8], tries: usize) -> bool {
    let (helped, ended) = (AtomicBool::new(false), AtomicBool::new(false));
    pool(2).broadcast(|context| {
        if context.index() == 0 {
            let _ends_even_in_a_panic = SetOnDrop(&ended);
            let mut samples = colors.to_vec();
            let tries = (0..tries).take_while(|_| !helped.load(Ordering::SeqCst));
            tries.for_each(|_| case.paint(&mut samples));
        }
        while !ended.load(Ordering::SeqCst) {
            helped.fetch_or(rayon::yield_now() == Some(Yield::Executed), Ordering::SeqCst);
            std::thread::yield_now();
        }
    });
    helped.into_inner()
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::SeqCst);
    }
}

/// The driver's own tests show that such a job takes tiles.
#[test]
fn every_path_shares_its_work_unless_told_not_to() {
    each_case(|case, colors| {
        assert!(another_thread_gets_a_job(case, colors, 5000), "{}", case.name);
        assert!(!another_thread_gets_a_job(&case.on_the_caller(), colors, 3), "{}", case.name);
    });
}

#[test]
fn thread_count_changes_no_byte() {
    each_case(|case, colors| {
        let mut expected = colors.to_vec();
        case.on_the_caller().paint(&mut expected);
        assert!(expected != colors);
        for threads in [1, 2, 7] {
            let mut output = colors.to_vec();
            pool(threads).install(|| case.paint(&mut output));
            assert!(output == expected, "{threads} threads, {}", case.name);
        }
    });
}
