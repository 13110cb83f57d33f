// Starts the page. The server keeps the work and computes every pixel: see `engine.js`.

/** @import {Setup} from "./types.js" */

import * as brush from "./brush.js";
import * as colorways from "./colorways.js";
import * as engine from "./engine.js";
import * as exporting from "./export.js";
import * as files from "./files.js";
import * as keys from "./keys.js";
import * as prompts from "./prompts.js";
import * as selector from "./selector.js";
import { post } from "./server.js";
import * as settings from "./settings.js";
import * as stage from "./stage.js";
import * as status from "./status.js";
import * as tools from "./tools.js";
import * as view from "./view.js";

try {
  const setup = /** @type {Setup} */ ((await post("setup")).head);
  files.start(setup);
  settings.start(setup.filters);
  brush.start();
  colorways.start();
  exporting.start();
  keys.start();
  prompts.start();
  selector.start();
  stage.start();
  status.start();
  tools.start();
  view.start();
  await engine.flush();
} catch (error) {
  engine.fail(error);
}
