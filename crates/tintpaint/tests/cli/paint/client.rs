//! A running server, and a stand-in for its page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};

use image::{RgbaImage, imageops};
use serde_json::{Value, json};
use tungstenite::protocol::Role;
use tungstenite::{Message, WebSocket};

use super::sketch;
use crate::common::png;
use crate::sandbox::Sandbox;

/// Places in [`shirt`].
pub const ON_SHIRT: (u32, u32) = (120, 170);
pub const BESIDE_SHIRT: (u32, u32) = (20, 200);

pub const HOST: &str = "Host: 127.0.0.1:PORT";
const ORIGIN: &str = "Origin: http://127.0.0.1:PORT";
const SWITCHING_PROTOCOLS: u16 = 101;
/// The headers that ask for a WebSocket.
pub const UPGRADE: [&str; 4] = [
    "Connection: Upgrade",
    "Upgrade: websocket",
    "Sec-WebSocket-Version: 13",
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
];

pub fn shirt() -> Vec<u8> {
    png(sketch::shirt(sketch::RED))
}

pub struct Page {
    server: Child,
    pub sandbox: Sandbox,
    pub port: u16,
    pub token: String,
    pub state: Value,
    /// Made of every drawing so far, as the canvas is.
    pub canvas: RgbaImage,
    gestures: u64,
    socket: Option<WebSocket<TcpStream>>,
}

pub struct Reply {
    pub status: u16,
    pub headers: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn parcel(&self) -> (Value, &[u8]) {
        assert_eq!(self.status, 200, "{}", self.text());
        unpack(&self.body)
    }

    /// Reads no further than the headers.
    fn begin(stream: &mut TcpStream) -> Self {
        let mut headers = String::new();
        while !headers.ends_with("\r\n\r\n") {
            let mut byte = [0];
            stream.read_exact(&mut byte).unwrap();
            headers.push(byte[0].into());
        }
        Self { status: headers[9..12].parse().unwrap(), headers, body: Vec::new() }
    }
}

fn unpack(parcel: &[u8]) -> (Value, &[u8]) {
    let end = memchr::memchr(b'\n', parcel).unwrap();
    (serde_json::from_slice(&parcel[..end]).unwrap(), &parcel[end + 1..])
}

impl Page {
    /// `line` follows `tintpaint paint --no-open`.
    pub fn start(sandbox: Sandbox, line: &str) -> Self {
        let mut command = sandbox.command(format!("paint --no-open {line}").trim());
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address =
            BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let rest = address.strip_prefix("http://127.0.0.1:").unwrap().strip_suffix('/').unwrap();
        let (port, token) = rest.split_once('/').unwrap();
        let (port, token) = (port.parse().unwrap(), token.to_owned());
        let (state, canvas) = (json!({"opened": 0, "revision": 0}), RgbaImage::default());
        let mut page =
            Self { server, sandbox, port, token, state, canvas, gestures: 0, socket: None };
        page.reload();
        page
    }

    /// Started on a file of this name.
    pub fn of(name: &str, file: &[u8]) -> Self {
        Self::start(Sandbox::with(&[(name, file)]), name)
    }

    /// With the shirt selected.
    pub fn of_shirt() -> Self {
        let mut page = Self::of("shirt.png", &shirt());
        page.edit(click(ON_SHIRT));
        page
    }

    /// Sends `head` as it is, with `PORT` and `TOKEN` filled in.
    fn connect(&self, head: &[&str], body: &[u8]) -> TcpStream {
        let head = head.join("\r\n").replace("PORT", &self.port.to_string());
        let head = head.replace("TOKEN", &self.token) + "\r\n\r\n";
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        // A server that refuses a request may hang up before it has read it all.
        stream.write_all(&[head.as_bytes(), body].concat()).ok();
        stream
    }

    pub fn request(&self, head: &[&str], body: &[u8]) -> Reply {
        let mut stream = self.connect(&[head, &["Connection: close"]].concat(), body);
        let mut reply = Reply::begin(&mut stream);
        if reply.status != SWITCHING_PROTOCOLS {
            stream.read_to_end(&mut reply.body).ok();
        }
        reply
    }

    fn open_socket(&self) -> WebSocket<TcpStream> {
        let head = [&["GET /TOKEN/edit HTTP/1.1", HOST, ORIGIN], &UPGRADE[..]].concat();
        let mut stream = self.connect(&head, &[]);
        assert_eq!(Reply::begin(&mut stream).status, SWITCHING_PROTOCOLS);
        WebSocket::from_raw_socket(stream, Role::Client, None)
    }

    /// Sends `text` by the socket, and gives the reply.
    pub fn say(&mut self, text: &str) -> Message {
        let mut socket = self.socket.take().unwrap_or_else(|| self.open_socket());
        socket.send(Message::text(text)).unwrap();
        let reply = socket.read().unwrap();
        self.socket = (!reply.is_close()).then_some(socket);
        reply
    }

    pub fn get(&self, name: &str) -> Reply {
        self.request(&[&format!("GET /TOKEN/{name} HTTP/1.1"), HOST], &[])
    }

    pub fn post(&self, route: &str, body: &[u8]) -> Reply {
        let first = format!("POST /TOKEN/{route} HTTP/1.1");
        let length = format!("Content-Length: {}", body.len());
        self.request(&[&first, HOST, ORIGIN, &length], body)
    }

    pub fn upload(&mut self, name: &str, file: &[u8]) -> Reply {
        let head = format!("{}\n", json!({"name": name}));
        let reply = self.post("open", &[head.as_bytes(), file].concat());
        self.reload();
        reply
    }

    /// Forgets the picture, and has all of it drawn again at full size.
    pub fn reload(&mut self) {
        self.exchange(json!([]), Value::Null);
        let side = |name: &str| self.state["image"][name].as_u64().unwrap_or(0) as u32;
        self.canvas = RgbaImage::new(side("width"), side("height"));
        self.exchange(json!([]), self.view(json!({"redraw": "all"})));
    }

    /// The whole image at full size and at rest, but for these `changes`.
    pub fn view(&self, changes: Value) -> Value {
        let rect = [0, 0, self.canvas.width(), self.canvas.height()];
        let mut view = json!({"shrink": 1, "rect": rect, "show": "paint", "redraw": "dirty"});
        view.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        view
    }

    /// Gives the head of the reply, and what was drawn.
    pub fn exchange(&mut self, gestures: Value, view: Value) -> (Value, RgbaImage) {
        let (opened, revision) = (&self.state["opened"], &self.state["revision"]);
        let head =
            json!({"opened": opened, "revision": revision, "gestures": gestures, "view": view});
        let reply = self.say(&head.to_string());
        let Message::Binary(parcel) = reply else { panic!("refused: {reply}") };
        let (head, pixels) = unpack(&parcel);
        let number =
            |name: &str, index: usize| head["rendering"][name][index].as_u64().unwrap() as u32;
        let drawn =
            RgbaImage::from_raw(number("size", 0), number("size", 1), pixels.into()).unwrap();
        if view["shrink"] == 1 && view["show"] == "paint" {
            let [x, y] = [0, 1].map(|index| number("rect", index).into());
            imageops::replace(&mut self.canvas, &drawn, x, y);
        }
        self.state = head["state"].clone();
        (head, drawn)
    }

    /// Gives what the page is told is wrong with it, if anything.
    pub fn try_edit(&mut self, edit: Value) -> Option<String> {
        self.gestures += 1;
        let gestures = json!([{"id": self.gestures, "edit": edit}]);
        self.exchange(gestures, self.view(json!({}))).0["problem"].as_str().map(String::from)
    }

    #[track_caller]
    pub fn edit(&mut self, edit: Value) {
        assert_eq!(self.try_edit(edit), None);
    }

    /// Its name and its bytes.
    #[track_caller]
    pub fn download(&self, wanted: &str) -> (String, Vec<u8>) {
        let reply = self.post("download", json!(wanted).to_string().as_bytes());
        let (head, bytes) = reply.parcel();
        (head["name"].as_str().unwrap().to_owned(), bytes.into())
    }

    pub fn pixel(&self, place: (u32, u32)) -> [u8; 3] {
        let [r, g, b, _] = self.canvas[place].0;
        [r, g, b]
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

pub fn click((x, y): (u32, u32)) -> Value {
    json!({"prompts": {"click": {"x": x, "y": y, "excludes": false}}})
}

pub fn exclude((x, y): (u32, u32)) -> Value {
    json!({"prompts": {"click": {"x": x, "y": y, "excludes": true}}})
}

pub fn restart(start: &str) -> Value {
    json!({"prompts": {"restart": start}})
}

pub fn color(text: &str) -> Value {
    json!({"settings": {"color": text}})
}

pub fn filter(name: &str) -> Value {
    json!({"settings": {"filter": name}})
}

/// Through the middles of these pixels, and half soft.
pub fn stroke(places: &[(u32, u32)], diameter: f64) -> Value {
    let dab = |&(x, y): &(u32, u32)| json!({"centre": [f64::from(x) + 0.5, f64::from(y) + 0.5], "diameter": diameter});
    let dabs: Value = places.iter().map(dab).collect();
    json!({"brush": {"dabs": dabs, "softness": 0.5, "erases": false}})
}

pub fn erasure(places: &[(u32, u32)], diameter: f64) -> Value {
    let mut edit = stroke(places, diameter);
    edit["brush"]["erases"] = true.into();
    edit
}
