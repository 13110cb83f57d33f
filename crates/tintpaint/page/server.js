// Requests. Each, and each reply, is one line of JSON and then any bytes.

const NEWLINE = 10;
const FORBIDDEN = 403;

/** The server has stopped, or another has taken its port. */
export class Gone extends Error {}

/**
 * Throws the server's own words if it refuses.
 * @param {"setup" | "open" | "edit" | "download"} route
 * @param {unknown} [head]
 * @param {Blob} [file]
 * @returns {Promise<{head: unknown, bytes: Uint8ClampedArray<ArrayBuffer>}>}
 */
export async function post(route, head, file) {
  const line = head === undefined ? "" : `${JSON.stringify(head)}\n`;
  let reply;
  let bytes;
  try {
    reply = await fetch(route, { method: "POST", body: file ? new Blob([line, file]) : line });
    bytes = new Uint8ClampedArray(await reply.arrayBuffer());
  } catch (cause) {
    throw new Gone("tintpaint does not answer", { cause });
  }
  if (reply.status === FORBIDDEN) throw new Gone("tintpaint has been started afresh");
  const text = new TextDecoder();
  if (!reply.ok) throw new Error(text.decode(bytes));
  const end = bytes.indexOf(NEWLINE);
  return { head: JSON.parse(text.decode(bytes.subarray(0, end))), bytes: bytes.subarray(end + 1) };
}
