//! The page's files, which are inside the binary.

macro_rules! files {
    ($($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/page/", $name)))),+]
    };
}

const FILES: &[(&str, &str)] = files![
    "index.html",
    "icon.svg",
    "controls.css",
    "layout.css",
    "panel.css",
    "stage.css",
    "brush.js",
    "colorways.js",
    "dom.js",
    "drag.js",
    "engine.js",
    "files.js",
    "finish.js",
    "keys.js",
    "leave.js",
    "main.js",
    "notices.js",
    "part.js",
    "picture.js",
    "queue.js",
    "selector.js",
    "server.js",
    "slider.js",
    "stage.js",
    "status.js",
    "tools.js",
    "view.js",
    "viewport.js",
];

/// Its media type and its text.
pub fn file(name: &str) -> Option<(&'static str, &'static str)> {
    let name = if name.is_empty() { "index.html" } else { name };
    let kind = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    FILES.iter().find(|file| file.0 == name).map(|file| (kind, file.1))
}
