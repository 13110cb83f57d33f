// Requests. Each, and each reply, is one line of JSON and then any bytes.

const NEWLINE = 10;
const FORBIDDEN = 403;
/** RFC 6455, 7.4.1. */
const MESSAGE_TOO_BIG = 1009;

const text = new TextDecoder();
/** @type {WebSocket | null} */
let socket = null;

/** The server has stopped, or another has taken its port. */
export class Gone extends Error {}

/**
 * Throws the server's own words if it refuses.
 * @param {"setup" | "open" | "download"} route
 * @param {unknown} [head]
 * @param {Blob} [file]
 */
export async function post(route, head, file) {
  const line = head === undefined ? "" : `${JSON.stringify(head)}\n`;
  let reply;
  let body;
  try {
    reply = await fetch(route, { method: "POST", body: file ? new Blob([line, file]) : line });
    body = await reply.arrayBuffer();
  } catch (cause) {
    throw new Gone("tintpaint does not answer", { cause });
  }
  if (reply.status === FORBIDDEN) throw new Gone("tintpaint has been started afresh");
  if (!reply.ok) throw new Error(text.decode(body));
  return unpack(body);
}

/**
 * The same for edits, which have a socket. Each must wait for the reply to the last.
 * @param {unknown} head
 */
export async function sendEdits(head) {
  if (socket?.readyState !== WebSocket.OPEN) {
    socket = new WebSocket(new URL("edit", location.href.replace("http", "ws")));
    socket.binaryType = "arraybuffer";
    await next(socket, "onopen");
  }
  socket.send(JSON.stringify(head));
  const { data } = /** @type {MessageEvent} */ (await next(socket, "onmessage"));
  if (typeof data === "string") throw new Error(data);
  return unpack(data);
}

/**
 * @param {WebSocket} socket
 * @param {"onopen" | "onmessage"} handler
 * @returns {Promise<Event>}
 */
function next(socket, handler) {
  return new Promise((resolve, reject) => {
    socket[handler] = resolve;
    socket.onclose = ({ code, reason }) =>
      reject(code === MESSAGE_TOO_BIG ? new Error(reason) : new Gone("tintpaint does not answer"));
  });
}

/**
 * @param {ArrayBuffer} body
 * @returns {{head: unknown, bytes: Uint8ClampedArray<ArrayBuffer>}}
 */
function unpack(body) {
  const bytes = new Uint8ClampedArray(body);
  const end = bytes.indexOf(NEWLINE);
  return { head: JSON.parse(text.decode(bytes.subarray(0, end))), bytes: bytes.subarray(end + 1) };
}
