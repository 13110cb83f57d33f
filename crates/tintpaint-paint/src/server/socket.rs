//! The WebSocket that carries edits. A request for each would cost the browser more than the
//! painting costs the engine.

use axum::extract::State;
use axum::extract::ws::rejection::WebSocketUpgradeRejection;
use axum::extract::ws::{CloseFrame, Message, WebSocket, WebSocketUpgrade, close_code};
use axum::http::StatusCode;
use axum::response::Response;

use super::protocol::{self, MAX_MESSAGE_BYTES, Refusal, Shared};

/// An oversize message of up to this size is read to its end. With bytes unread, the system resets
/// the connection before the reason for the refusal arrives.
const MAX_READ_BYTES: usize = 32 * MAX_MESSAGE_BYTES;

pub async fn accept(
    State(session): State<Shared>,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
) -> Result<Response, Refusal> {
    let upgrade = upgrade.map_err(|cause| {
        (StatusCode::BAD_REQUEST, format!("this address takes a WebSocket: {cause}"))
    })?;
    let upgrade = upgrade.max_message_size(MAX_READ_BYTES).max_frame_size(MAX_READ_BYTES);
    Ok(upgrade.on_upgrade(async move |socket| drop(serve(socket, session).await)))
}

/// Each message gets one reply: a parcel, or the words of a refusal as text.
async fn serve(mut socket: WebSocket, session: Shared) -> Result<(), axum::Error> {
    while let Some(message) = socket.recv().await {
        let message @ (Message::Text(_) | Message::Binary(_)) = message? else { continue };
        let parcel = message.into_data();
        if parcel.len() > MAX_MESSAGE_BYTES {
            let reason = protocol::over_limit(MAX_MESSAGE_BYTES).into();
            let frame = CloseFrame { code: close_code::SIZE, reason };
            return socket.send(Message::Close(Some(frame))).await;
        }
        // This blocks the server, so that one thread reads, paints and replies with no hand-over
        // between. Any other request for the session would have to wait for its lock anyway.
        let reply = protocol::run(protocol::edit, &session, parcel.into());
        socket.send(reply.map_or_else(|(_, words)| Message::text(words), Message::binary)).await?;
    }
    Ok(())
}
