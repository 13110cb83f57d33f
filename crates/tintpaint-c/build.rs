//! Names the shared library, so that a program records that name and not the path it was linked at.
//!
//! The name has no version, because no release breaks a program.

fn main() {
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("windows") => {}
        Ok("macos" | "ios") => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libtintpaint.dylib");
        }
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libtintpaint.so"),
    }
    println!("cargo::rerun-if-changed=build.rs");
}
