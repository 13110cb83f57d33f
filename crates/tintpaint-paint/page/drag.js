// Following a pointer from when it is pressed until it is let go.

/** `pointermove` is held back until the next frame, which is half the time that a move is allowed. */
export const MOVE = "onpointerrawupdate" in window ? "pointerrawupdate" : "pointermove";

/** @typedef {{move: (event: PointerEvent) => void, end?: (event: PointerEvent) => void}} Drag */

/**
 * @param {HTMLElement} target
 * @param {(event: PointerEvent) => Drag | null} begin
 */
export function onDrag(target, begin) {
  /** @type {(Drag & {pointerId: number}) | null} */
  let drag = null;
  target.addEventListener("pointerdown", (event) => {
    const begun = drag ? null : begin(event);
    if (!begun) return;
    event.preventDefault();
    target.setPointerCapture(event.pointerId);
    drag = { ...begun, pointerId: event.pointerId };
  });
  target.addEventListener(MOVE, (event) => {
    if (!(event instanceof PointerEvent) || event.pointerId !== drag?.pointerId) return;
    const merged = event.getCoalescedEvents?.() ?? [];
    for (const move of merged.length > 0 ? merged : [event]) drag.move(move);
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"])) {
    target.addEventListener(type, (event) => {
      if (event.pointerId !== drag?.pointerId) return;
      drag.end?.(event);
      drag = null;
    });
  }
}
