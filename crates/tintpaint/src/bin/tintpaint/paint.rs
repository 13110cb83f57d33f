//! `tintpaint paint`: starts the page's server, and says where it is.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use tintpaint::FileOptions;
use tintpaint_paint::{Server, open_browser};

use crate::messages::say;
use crate::stop::Stop;
use crate::values;

#[derive(Args)]
#[command(after_help = "Example:\n  tintpaint paint shirt.jpg\n\n\
    The page is served to this computer alone, until Ctrl-C. Press ? in it for the shortcuts.")]
pub struct PaintArgs {
    /// The image to start with; or drop one on the page
    image: Option<PathBuf>,
    /// The port to listen on [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the page's address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// Refuse files with more pixels, all frames together
    #[arg(long, value_name = "N", value_parser = values::count, default_value_t = FileOptions::default().max_pixels)]
    max_pixels: u64,
}

pub fn run(args: &PaintArgs) -> Result<(), Stop> {
    // A codec's panic comes back as that file's error, which says all there is to say.
    std::panic::set_hook(Box::new(|_| {}));
    crate::threads::keep_freed_memory();
    crate::threads::start_pool(None);
    let mut options = FileOptions::default();
    options.max_pixels = args.max_pixels;
    let server = Server::new(args.port, args.image.as_deref(), options)?;

    let address = server.address();
    writeln!(io::stdout(), "{address}")?;
    say("Paint at that address. Download your work before you press Ctrl-C here to stop.");
    if !args.no_open {
        // Some systems' openers return only when the browser is closed.
        std::thread::spawn(move || {
            if open_browser(&address).is_err() {
                say("note: no browser could be opened; paste the address into one");
            }
        });
    }
    Ok(server.run()?)
}
