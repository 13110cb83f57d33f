import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/**
 * What a page fetches of the package in `folder`: each file unbundled, at gzip's default level.
 * @param {string} folder
 */
export function downloadBytes(folder) {
  const code = join(folder, "js");
  const sizes = readdirSync(code).map((name) => gzipSync(readFileSync(join(code, name))).length);
  return sizes.reduce((sum, size) => sum + size);
}
