//! Opening the page without showing its token to the computer's other users.
//!
//! Anyone can list a program's arguments. So the browser is given a file that only its owner can
//! read, and that sends it on to the address.

use std::io::{self, Write};
use std::thread;
use std::time::Duration;

/// Long enough for a browser to start on a slow computer.
const FILE_LIFETIME: Duration = Duration::from_secs(120);

/// `address` needs no escaping in HTML.
pub fn open_browser(address: &str) -> io::Result<()> {
    let mut file = tempfile::Builder::new().prefix("tintpaint-").suffix(".html").tempfile()?;
    write!(
        file,
        "<!doctype html>\n<meta charset=\"utf-8\">\n<title>tintpaint</title>\n\
         <meta http-equiv=\"refresh\" content=\"0;url={address}\">\n\
         <a href=\"{address}\">Go on to tintpaint</a>\n"
    )?;
    let file = file.into_temp_path();
    let path = file.to_path_buf();
    thread::spawn(move || {
        thread::sleep(FILE_LIFETIME);
        drop(file);
    });
    open::that(path)
}
