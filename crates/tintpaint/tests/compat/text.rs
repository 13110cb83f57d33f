//! Colours, formats and lists, from text and back.

use std::path::PathBuf;

use tintpaint::scalar::Rgb;
use tintpaint::{Color, Error, ErrorKind, Format, NamedColor, parse_color_list, parse_path_list};

#[test]
fn colors() -> Result<(), Error> {
    let spellings = [
        "Red",
        "#f00",
        "ff0000",
        "rgb(255, 0, 0)",
        "hsl(0 100% 50%)",
        "hwb(0 0% 0%)",
        "hsv(0 100% 100%)",
        "oklch(0.62796 0.25768 29.234)",
    ];
    for text in spellings {
        assert_eq!(text.parse::<Color>()?.to_string(), "#ff0000", "{text}");
    }
    assert_eq!(Color::from([255, 0, 0]).rgb(), Rgb::new(1.0, 0.0, 0.0));
    assert_eq!(Color::from(Rgb::grey(1.0)), "white".parse()?);
    Ok(())
}

#[test]
fn formats() -> Result<(), Error> {
    let formats: [(Format, &str, &str, &[&str]); 13] = [
        (Format::Png, "png", "PNG", &["apng", ".png"]),
        (Format::Jpeg, "jpeg", "JPEG", &["jpg", "jpe", "jfif", "mpo", "JPEG"]),
        (Format::WebP, "webp", "WebP", &[]),
        (Format::Gif, "gif", "GIF", &[]),
        (Format::Tiff, "tiff", "TIFF", &["tif"]),
        (Format::Bmp, "bmp", "BMP", &[]),
        (Format::Tga, "tga", "TGA", &[]),
        (Format::Qoi, "qoi", "QOI", &[]),
        (Format::Pnm, "pnm", "PNM", &["ppm", "pgm", "pbm"]),
        (Format::Pam, "pam", "PAM", &[]),
        (Format::Ico, "ico", "ICO", &[]),
        (Format::Exr, "exr", "OpenEXR", &[]),
        (Format::Hdr, "hdr", "Radiance HDR", &[]),
    ];
    for (format, name, title, extensions) in formats {
        assert_eq!((format.name(), format.to_string().as_str()), (name, title));
        for text in extensions.iter().chain([&name]) {
            assert_eq!(text.parse::<Format>()?, format);
        }
    }
    assert_eq!("no format".parse::<Format>().unwrap_err().kind(), ErrorKind::Usage);
    Ok(())
}

#[test]
fn named_colors() -> Result<(), Error> {
    let NamedColor { name, color, .. } = "teal".parse()?;
    assert_eq!((name, color), (String::from("teal"), Color::from([0, 128, 128])));
    assert_eq!("rgb(0, 128, 128)".parse::<NamedColor>()?.name, "008080");

    let lists: [&[u8]; 4] = [
        b"navy\n",
        b"navy,#000080\n",
        b"Name;SKU;Hex\r\nnavy;1042;#000080\r\n",
        b"GIMP Palette\n0 0 128 navy\n",
    ];
    for list in lists {
        let colors: Vec<NamedColor> = parse_color_list(list)?;
        assert_eq!(colors, ["navy".parse()?]);
    }
    assert_eq!(parse_color_list(b"").unwrap_err().kind(), ErrorKind::Usage);
    Ok(())
}

#[test]
fn path_lists() {
    for list in [&b"a.png\n\nb c.png\n"[..], b"a.png\0b c.png\0"] {
        let paths: Vec<PathBuf> = parse_path_list(list);
        assert_eq!(paths, ["a.png", "b c.png"].map(PathBuf::from));
    }
}
