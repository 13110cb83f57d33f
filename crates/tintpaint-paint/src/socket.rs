//! The WebSocket that carries edits. A request for each would cost the browser more than the
//! painting costs the engine.

use std::io;
use std::net::Shutdown;
use std::sync::{Arc, Mutex};

use hyper::body::Incoming;
use hyper::upgrade::{OnUpgrade, Parts};
use hyper::{Request, Response};
use hyper_util::rt::TokioIo;
use tokio::net::TcpStream;
use tungstenite::protocol::frame::coding::CloseCode;
use tungstenite::protocol::{CloseFrame, Role, WebSocketConfig};
use tungstenite::{Error, Message, WebSocket};

use super::routes::{self, EDIT};
use super::session::Session;

type Socket = WebSocket<std::net::TcpStream>;

/// Gives the reply that ends the handshake, and then serves the socket until it closes.
pub fn accept<Body: Default>(
    request: Request<Incoming>,
    session: Arc<Mutex<Session>>,
) -> Result<Response<Body>, String> {
    let reply = tungstenite::handshake::server::create_response_with_body(&request, Body::default)
        .map_err(|cause| format!("this address takes a WebSocket: {cause}"))?;
    tokio::spawn(async move {
        if let Ok(socket) = take_over(hyper::upgrade::on(request)).await {
            tokio::task::spawn_blocking(move || converse(socket, &session));
        }
    });
    Ok(reply)
}

/// It blocks, so that one thread reads, paints and replies with no hand-over between.
async fn take_over(upgrade: OnUpgrade) -> io::Result<Socket> {
    let upgraded = upgrade.await.map_err(io::Error::other)?;
    let Parts { io, read_buf, .. } =
        upgraded.downcast::<TokioIo<TcpStream>>().map_err(|_| io::ErrorKind::Unsupported)?;
    let stream = io.into_inner().into_std()?;
    stream.set_nonblocking(false)?;
    let limit = Some(EDIT.limit);
    let config = WebSocketConfig::default().max_message_size(limit).max_frame_size(limit);
    Ok(WebSocket::from_partially_read(stream, read_buf.into(), Role::Server, Some(config)))
}

/// Each message gets one reply: a parcel, or the words of a refusal as text.
fn converse(mut socket: Socket, session: &Mutex<Session>) -> tungstenite::Result<()> {
    loop {
        let parcel = match socket.read() {
            Ok(message @ (Message::Text(_) | Message::Binary(_))) => message.into_data().into(),
            Ok(_) => continue,
            Err(Error::Capacity(_)) => return refuse_oversize(socket),
            Err(other) => return Err(other),
        };
        let reply = EDIT.run(session, parcel);
        socket.send(reply.map_or_else(|(_, words)| Message::text(words), Message::binary))?;
    }
}

/// The rest of the message is read and dropped, or the system would reset the connection before the
/// reason arrived.
fn refuse_oversize(mut socket: Socket) -> tungstenite::Result<()> {
    let reason = routes::over_limit(EDIT.limit).into();
    socket.close(Some(CloseFrame { code: CloseCode::Size, reason }))?;
    socket.get_ref().shutdown(Shutdown::Write)?;
    io::copy(socket.get_mut(), &mut io::sink())?;
    Ok(())
}
