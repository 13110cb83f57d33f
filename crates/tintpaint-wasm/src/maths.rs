//! The C maths functions that Rust's floats call, by way of JavaScript's own.
//!
//! These take the place of the toolchain's, which are 9 KB of the download. Like any maths library's,
//! their last bit may differ, and no painted byte depends on that.

#[link(wasm_import_module = "maths")]
unsafe extern "C" {
    safe fn power(base: f64, exponent: f64) -> f64;
    safe fn remainder_of(dividend: f64, divisor: f64) -> f64;
    safe fn angle(y: f64, x: f64) -> f64;
    safe fn cube_root(x: f64) -> f64;
    safe fn sine(x: f64) -> f64;
    safe fn cosine(x: f64) -> f64;
}

/// Defines each function for `f64` and for `f32`.
macro_rules! by_import {
    ($($double:ident, $single:ident = $import:ident($($value:ident),+);)+) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $double($($value: f64),+) -> f64 {
            $import($($value),+)
        }

        #[unsafe(no_mangle)]
        extern "C" fn $single($($value: f32),+) -> f32 {
            $import($($value.into()),+) as f32
        }
    )+};
}

by_import! {
    pow, powf = power(base, exponent);
    fmod, fmodf = remainder_of(dividend, divisor);
    atan2, atan2f = angle(y, x);
    cbrt, cbrtf = cube_root(x);
    sin, sinf = sine(x);
    cos, cosf = cosine(x);
}
