//! Only the page that was given the address is answered.

use tungstenite::Message;
use tungstenite::protocol::frame::coding::CloseCode;

use super::client::*;
use crate::sandbox::Sandbox;

/// Asks for the page, the socket and another image, at `folder` with these `headers`. None may be had.
#[track_caller]
fn assert_refused(folder: &str, headers: &[&str], why: &str) {
    let mut page = Page::of_shirt();
    let before = page.state.clone();
    let upload = [&b"{\"name\": \"other.png\"}\n"[..], &shirt()].concat();
    let folder = folder.replace("SHORT", &page.token[1..]);
    let requests: [(String, &[&str], &[u8]); 3] = [
        (format!("GET {folder}"), &[], &[]),
        (format!("GET {folder}edit"), &UPGRADE, &[]),
        (format!("POST {folder}open"), &[], &upload),
    ];
    for (first, more, body) in requests {
        let (first, length) = (first + " HTTP/1.1", format!("Content-Length: {}", body.len()));
        let reply = page.request(&[&[&first[..], &length], headers, more].concat(), body);
        assert_eq!(reply.status, 403, "{first} {headers:?}");
        assert!(reply.text().contains(why), "{}", reply.text());
        assert!(!reply.text().contains(&page.token) && !reply.headers.contains(&page.token));
    }
    page.reload();
    assert_eq!(page.state, before);
}

#[test]
fn no_token_is_refused() {
    assert_refused("/", &[HOST], "token");
}

#[test]
fn a_wrong_token_is_refused() {
    for folder in ["/0123456789abcdef0123456789abcdef/", "/SHORT/", "/TOKEN0/", "/x/TOKEN/"] {
        assert_refused(folder, &[HOST], "token");
    }
}

#[test]
fn a_foreign_host_is_refused() {
    let hosts: [&[&str]; 5] = [
        &["Host: shop.example:PORT"],
        &["Host: 127.0.0.1.shop.example:PORT"],
        &["Host: 127.0.0.1"],
        &[HOST, "Host: shop.example"],
        &[],
    ];
    hosts.into_iter().for_each(|hosts| assert_refused("/TOKEN/", hosts, "127.0.0.1 and localhost"));
}

#[test]
fn a_foreign_origin_is_refused() {
    for origin in ["http://shop.example", "null", "http://127.0.0.1:1", "https://127.0.0.1:PORT"] {
        assert_refused("/TOKEN/", &[HOST, &format!("Origin: {origin}")], "its own page");
    }
}

#[test]
fn localhost_is_its_own_name_and_a_lost_slash_is_mended() {
    let page = Page::of_shirt();
    let own = ["GET /TOKEN/ HTTP/1.1", "Host: localhost:PORT", "Origin: http://localhost:PORT"];
    assert_eq!(page.request(&own, &[]).status, 200);
    let moved = page.request(&["GET /TOKEN HTTP/1.1", HOST], &[]);
    assert!(moved.status == 307 && moved.headers.contains(&format!("/{}/\r\n", page.token)));
}

#[test]
fn each_start_has_a_new_token_of_128_bits() {
    let [first, second] = [(); 2].map(|()| Page::start(Sandbox::with(&[]), "").token.clone());
    assert!(first != second && first.len() == 32 && u128::from_str_radix(&first, 16).is_ok());
}

/// Linux gives all of 127.0.0.0/8 to the loopback, so a server on every address would answer here.
#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_one_address() {
    let page = Page::of_shirt();
    assert!(std::net::TcpStream::connect(("127.0.0.2", page.port)).is_err());
}

#[test]
fn an_oversize_body_is_refused_before_it_is_sent() {
    let mut page = Page::of_shirt();
    let before = page.state.clone();
    let reply =
        page.request(&["POST /TOKEN/open HTTP/1.1", HOST, "Content-Length: 500000001"], &[]);
    assert_eq!(reply.status, 413);
    assert!(reply.text().contains("500 MB") && reply.text().contains("tintpaint paint IMAGE"));
    page.reload();
    assert_eq!(page.state, before);
}

#[test]
fn an_oversize_body_of_no_stated_length_is_cut_off() {
    let chunk = format!("{:x}\r\n{}\r\n", 100_000, " ".repeat(100_000));
    let head = ["POST /TOKEN/download HTTP/1.1", HOST, "Transfer-Encoding: chunked"];
    let reply = Page::of_shirt().request(&head, (chunk.repeat(10) + "1\r\n \r\n").as_bytes());
    assert_eq!(reply.status, 413);
}

#[test]
fn an_oversize_edit_ends_its_socket_with_the_reason_and_keeps_the_work() {
    let mut page = Page::of_shirt();
    let before = page.state.clone();
    for length in [1_000_001, 20_000_000] {
        let Message::Close(Some(close)) = page.say(&" ".repeat(length)) else { panic!("taken") };
        assert!(close.code == CloseCode::Size && close.reason.contains("1 MB"), "{close}");
    }
    page.reload();
    assert_eq!(page.state, before);
}

#[test]
fn a_name_with_markup_and_quotes_stays_text() {
    let mut page = Page::start(Sandbox::with(&[]), "");
    let name = "<img src=x onerror=\"a('b')\">\r\nSet-Cookie: c.png";
    assert_eq!(page.upload(name, &shirt()).status, 200);
    assert_eq!(page.state["image"]["name"], name);
    assert!(!page.get("").text().contains("onerror"));
    page.edit(click(ON_SHIRT));
    page.edit(color("navy"));
    let reply = page.post("download", b"\"image\"");
    assert!(!reply.headers.to_lowercase().contains("cookie"));
    assert_eq!(reply.parcel().0["name"], "_img src=x onerror=_a('b')____Set-Cookie_ c-navy.png");

    let refusal = page.upload(name, b"<script>");
    assert!(refusal.text().contains("onerror") && refusal.headers.contains("text/plain"));
}

#[test]
fn no_request_reads_or_writes_a_file() {
    let mut page = Page::of_shirt();
    for name in ["shirt.png", "../shirt.png", "../../Cargo.toml", "%2e%2e/index.html", "types.js"] {
        assert_eq!(page.get(name).status, 404, "{name}");
    }
    assert_eq!(page.upload("shirt.png", b"").status, 400);
    page.upload("../up/other.png", &shirt());
    assert_eq!(page.state["image"]["name"], "other.png");
    page.edit(click(ON_SHIRT));
    ["image", "all", "mask", "list"].into_iter().for_each(|wanted| drop(page.download(wanted)));
    assert_eq!(page.sandbox.list(""), ["shirt.png"]);
    assert_eq!(page.sandbox.read("shirt.png"), shirt());
}

#[test]
fn every_reply_has_the_content_security_policy() {
    let page = Page::of_shirt();
    let refused = page.request(&["GET / HTTP/1.1", HOST], &[]);
    for reply in [page.get(""), page.get("icon.svg"), page.post("setup", &[]), refused] {
        for part in
            ["content-security-policy: default-src 'none'", "frame-ancestors 'none'", "nosniff"]
        {
            assert!(reply.headers.contains(part), "no {part} in {}", reply.headers);
        }
        assert!(!reply.headers.contains("unsafe") && !reply.headers.contains("access-control"));
    }
}

#[test]
fn every_file_of_the_page_is_in_the_binary() {
    let page = Page::of_shirt();
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tintpaint-paint/page"))
        .unwrap()
        .flatten();
    for file in files.filter(|file| file.file_name() != "types.js") {
        let name = file.file_name().into_string().unwrap();
        assert!(page.get(&name).body == std::fs::read(file.path()).unwrap(), "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_browser_is_given_the_token_in_a_file_that_only_its_owner_reads() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::fs::PermissionsExt;

    let opener = b"#!/bin/sh\necho \"$@\" > heard\n";
    let sandbox = crate::sandbox::Sandbox::with(&[("script", opener)]);
    // Another process copies it, since a script that any child still has open for writing cannot run.
    let prepare = "mkdir bin && cp script bin/xdg-open && chmod +x bin/xdg-open && mkfifo heard";
    assert!(sandbox.program("sh").args(["-c", prepare]).status().unwrap().success());
    let mut command = sandbox.command("paint");
    let mut server = command
        .env("PATH", sandbox.path("bin"))
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let address = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let arguments = String::from_utf8(sandbox.read("heard")).unwrap();
    server.kill().unwrap();
    server.wait().unwrap();

    let (token, file) =
        (address.rsplit('/').nth(1).unwrap(), std::path::Path::new(arguments.trim()));
    assert!(!arguments.contains(token));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert!(std::fs::read_to_string(file).unwrap().contains(&format!("url={address}")));
}
