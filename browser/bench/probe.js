// Runs inside the page, and times each movement of the pointer until its pixels are on the screen.

/**
 * Milliseconds from a move until the page has painted a frame that shows it, and until that is presented.
 * @typedef {{painted: number, presented: number}} Delay
 */
/** @typedef {{watch: (type: string, isFloor: boolean) => void, delays: Delay[]}} Probe */

/** It is sent to the browser as text, so it can use nothing from this module. */
export function install() {
  /** When each move was made, of those at this stage. @type {number[][]} */
  const [unsent = [], unanswered = [], undrawn = []] = [];
  /** @type {Map<string, number[]>} */
  const unpresented = new Map();
  let [watched, drawsAtOnce, dots] = ["", false, 0];
  /** @type {Probe} */
  const probe = {
    delays: [],
    watch(type, isFloor) {
      [watched, drawsAtOnce] = [type, isFloor];
      for (const list of [unsent, unanswered, undrawn, probe.delays]) list.length = 0;
    },
  };
  Object.assign(window, { probe });

  /**
   * The browser says when new text is presented, and not when a canvas is. So a dot goes with each drawing.
   * @param {number[]} moves
   */
  function mark(moves) {
    const dot = Object.assign(document.createElement("p"), { id: `dot${dots++}` });
    dot.setAttribute("elementtiming", dot.id);
    dot.style.cssText = "position: absolute; top: 0; width: 8px; height: 20px; contain: strict";
    dot.append(".");
    document.getElementById("stage")?.append(dot);
    unpresented.set(dot.id, moves);
  }

  for (const type of ["pointerrawupdate", "pointerup"]) {
    const note = (/** @type {Event} */ event) => {
      if (type !== watched || !(event instanceof PointerEvent)) return;
      const merged = event.getCoalescedEvents();
      unsent.push(...(merged.length > 0 ? merged : [event]).map((move) => move.timeStamp));
      if (drawsAtOnce) mark(unsent.splice(0));
    };
    addEventListener(type, note, { capture: true });
  }

  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (message) {
    unanswered.push(...unsent.splice(0));
    send.call(this, message);
  };
  window.ImageData = new Proxy(ImageData, {
    construct(type, reply) {
      undrawn.push(...unanswered.splice(0));
      return Reflect.construct(type, reply);
    },
  });
  const canvas = CanvasRenderingContext2D.prototype;
  const { putImageData } = canvas;
  canvas.putImageData = function (/** @type {unknown[]} */ ...drawing) {
    Reflect.apply(putImageData, this, drawing);
    if (undrawn.length > 0) mark(undrawn.splice(0));
  };

  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) {
      const id = String(Reflect.get(entry, "identifier"));
      const [painted, presented] = [Number(Reflect.get(entry, "paintTime")), entry.startTime];
      for (const moved of unpresented.get(id) ?? []) {
        probe.delays.push({ painted: painted - moved, presented: presented - moved });
      }
      unpresented.delete(id);
      document.getElementById(id)?.remove();
    }
  }).observe({ type: "element" });
}
