//! Many colourways from one image.

use crate::common::*;
use crate::sandbox::Sandbox;

fn sandbox(list: &[u8]) -> Sandbox {
    Sandbox::with(&[("in/shirt.png", &solid([200, 0, 0])), ("list", list)])
}

#[test]
fn each_color_fills_the_placeholder_and_names_its_file() {
    let sandbox = sandbox(b"");
    sandbox.run("apply in --replace c80000 {} --each teal --each #143caa --each rgb(1,2,3) --out-dir out").exits(0);
    assert_eq!(sandbox.list("out"), ["shirt-010203.png", "shirt-143caa.png", "shirt-teal.png"]);
    assert_eq!(sandbox.pixel("out/shirt-143caa.png"), [0x14, 0x3c, 0xaa]);
    sandbox.run("apply in --fill {} --each red --name {color}/{stem}.bmp --out-dir named").exits(0);
    assert!(sandbox.read("named/red/shirt.bmp").starts_with(b"BM"));
}

#[test]
fn lists_work_as_spreadsheets_and_gimp_save_them() {
    let utf16: Vec<u8> = "\u{FEFF}Name\tColour\r\nOcéan\t#003366\r\nSand\tdcc896\r\n"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let texts = [
        "Océan,#036\nSand,rgb(220, 200, 150)",
        "003366,Océan\ndcc896,Sand",
        "\u{FEFF}sep=;\r\nSpring colours;\r\n;\r\nName;Hex\r\nOcéan;003366\r\n;\r\nSand;\"rgb(220,200,150)\"\r\n",
        "hex,sku,colour name\n#003366,17,Océan\n# a remark\n#dcc896,18,Sand\n",
        "GIMP Palette\nName: Spring\nColumns: 2\n#\n  0  51 102\tOcéan\n220 200 150 Sand\n",
    ];
    for list in texts.map(str::as_bytes).into_iter().chain([&utf16[..]]) {
        let sandbox = sandbox(list);
        sandbox.run("apply in --fill {} --each-from list --out-dir out").exits(0);
        assert_eq!(sandbox.list("out").len(), 2);
        assert_eq!(
            [sandbox.pixel("out/shirt-Océan.png"), sandbox.pixel("out/shirt-Sand.png")],
            [[0, 51, 102], [220, 200, 150]]
        );
    }
}

#[test]
fn a_name_that_is_also_a_color_is_not_painted() {
    for list in [
        "Colour,Code\nNavy,#112244",
        "Colour,Swatch\nNavy,#112244",
        "SKU,Colour,Value\n104233,Navy,#112244",
        "Name,Colour,Code\nNavy,blue,#112244",
        "Color Name,HTML\nNavy,112244",
        "Name,Hex,Second colour\nNavy,112244,#ffffff",
        "#112244,Navy",
        "Name,Color,HexCode\nNavy,blue,#112244",
        "name,colour,hexcode\nNavy,blue,112244",
        "Name,Color,Hexadecimal\nNavy,blue,112244",
        "Name,Color,Swatch\nNavy,blue,#112244",
        "Name,Color,SKU\nNavy,112244,104233",
        "Item #,Name,Hex\n1,Navy,#112244",
        "#,Name,#Hex\n1,Navy,#112244",
        "# Item,Name,Hex\n1,Navy,#112244",
        "Spring 2026\nName,Colour 1,2026 price\nNavy,#112244,30",
        "Name,Red,Green,Blue,Hex\nNavy,17,34,068,#112244",
        "Name,Color,RGBvalue\nNavy,blue,112244",
        "Name;Hex;Note\nNavy;112244;\"deep, dark\ncool, calm\nmatt, plain\"",
        "Name,Note,Hex\nNavy,padded\0,112244",
        "Name;Tan;Hex\nNavy;no;112244",
        "# see notes,\"draft\nNavy,#112244\n# end of \"draft",
        "// sizes,\"big\nNavy,#112244",
    ] {
        let sandbox = sandbox(list.as_bytes());
        sandbox.run("apply in --fill {} --each-from list --out-dir out").exits(0);
        assert_eq!(sandbox.list("out"), ["shirt-Navy.png"], "{list}");
        assert_eq!(sandbox.pixel("out/shirt-Navy.png"), [0x11, 0x22, 0x44], "{list}");
    }
}

#[test]
fn rows_and_stock_numbers_are_not_taken_for_headings_and_colors() {
    for list in [
        "Colour 1,red\nNavy,blue",
        "Brand colour,#f00\nNavy,#00f",
        "Name,Colour,Item\nRed,red,#101\nNavy,blue,#102",
        "Name,Colour,Product code\nRed,red,10A233\nNavy,blue,10A234",
        "Name,Colour,Batch #\nRed,red,#104233\nNavy,blue,#104234",
        "Name,Colour,Code\nRed,red,104233\nNavy,blue,104234",
    ] {
        let sandbox = sandbox(list.as_bytes());
        sandbox.run("apply in --fill {} --each-from list --out-dir out").exits(0);
        assert_eq!(
            (sandbox.list("out").len(), sandbox.pixel("out/shirt-Navy.png")),
            (2, [0, 0, 255]),
            "{list}"
        );
    }
}

#[test]
fn bytes_that_are_not_utf8_matter_only_where_they_are_used() {
    let sandbox = sandbox(b"# \xE9t\xE9\nName;R\xE9f;Hex\nNavy;Caf\xE9;#112244\n");
    sandbox.run("apply in --fill {} --each-from list --out-dir out").exits(0);
    assert_eq!(sandbox.list("out"), ["shirt-Navy.png"]);
    sandbox.pipe("color red --theme -", b"Oc\xE9an,#036\nCaf\xE9,#630\n").exits(0);
    sandbox.pipe("color red --swap-from -", b"Pi\xE8ce,From,To\n\xC9p\xE9e,red,blue\n").exits(0);
}

#[test]
fn a_bad_row_is_named_by_line_before_anything_is_written() {
    for (list, advice) in [
        (&b"red\n\nblu\n"[..], "line 3: \"blu\" is not a colour"),
        (b"rde\nblue\n", "line 1"),
        (b"red,#ccc00\nblue,#00c\n", "line 1"),
        (b"name,colour\nred,\n", "line 2"),
        (b"Colour 1,#ccc00\nColour 2,#00c\n", "line 1"),
        (b"Colour 1,rde\nColour 2,blue\n", "line 1"),
        (b"a,red\nb,800\n", "line 2: \"800\" may be hex that lost its leading zeros"),
        (b"a,red\na,blue\n", "line 2: the name \"a\" is taken by line 1"),
        (b"a,red\nOc\xE9an,blue\n", "UTF-8"),
        (b"Colour,Code\nNavy,#112244\xA0\n", "line 2: \"#112244\u{FFFD}\" is not UTF-8"),
        (b"r\0e\0d\0\n\0", "no byte-order mark"),
        (b"\xFF\xFE\0\0r\0\0\0", "UTF-32"),
        (b"Name,Hex,Note\r\ra,red,\"dark\rb,blue,pale\r", "line 3: a quote opens here"),
        (b"Name,Hex,Note\na,red,\"two\nlines\"\n\nb,blu,\n", "line 5"),
        (b"GIMP Palette\n0 0 256 x\n", "line 2"),
        (b"\n", "no colours"),
    ] {
        sandbox(list)
            .assert_usage_error("apply in --fill {} --each-from list --out-dir out", advice);
    }
}

#[test]
fn a_name_from_a_list_stays_in_the_output_folder() {
    let sandbox = sandbox(b"../../up,red\n..,blue\n/root,lime\nC:\\win,teal\n");
    sandbox
        .run("apply in --fill {} --each-from list --name {color}/{stem}.{ext} --out-dir deep/out")
        .exits(0);
    let folders = ["C__win", "__", "___.._up", "_root"];
    assert_eq!(sandbox.list("deep"), folders.map(|folder| format!("out/{folder}/shirt.png")));
}

#[test]
fn variants_need_a_placeholder_a_folder_and_distinct_names() {
    let sandbox = sandbox(b"");
    for (line, advice) in [
        ("--tint {} --out-dir out", "--each"),
        ("--tint {} --each red blue --out-dir out", "write --each blue"),
        ("--tint red --each blue --out-dir out", "{}"),
        ("--tint {} --each red --each blue -o out.png", "--out-dir"),
        ("--tint {} --each red --each blue --name {stem}.png --out-dir out", "two variants"),
        ("--tint {} --each red --name ../{stem}.png --out-dir out", "inside the output folder"),
        ("--tint {} --each red --name {hue}.png --out-dir out", "{color}"),
        ("--replace {} red --each blue --each grey --out-dir out", "--fill"),
    ] {
        sandbox.assert_usage_error(&format!("apply in/shirt.png {line}"), advice);
    }
}

/// Standard input can be read only once, and so can a pipe with a name.
#[cfg(target_os = "linux")]
#[test]
fn an_input_is_read_once_for_all_its_variants() {
    let sandbox = Sandbox::with(&[]);
    sandbox
        .pipe("apply /dev/stdin --fill {} --each red --each blue --out-dir out", &solid([9; 3]))
        .exits(0);
    assert_eq!(
        [sandbox.pixel("out/stdin-red"), sandbox.pixel("out/stdin-blue")],
        [[255, 0, 0], [0, 0, 255]]
    );
}
