// Real input events. Those whose meaning depends on timing carry their own time stamps, so a busy
// machine cannot turn a tap into a hold.

import { setTimeout as sleep } from "node:timers/promises";

/** Long enough for a drag to come to rest, so that letting go does not fling it. */
const REST_MS = 150;

export async function drag(page, from, to) {
  const hand = await mouse(page);
  await Promise.all([
    hand.down(from, 0),
    hand.move([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], 20),
    hand.move(to, 40),
    hand.up(to, 40 + REST_MS),
  ]);
}

export async function wheel(page, [x, y], delta) {
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, delta);
}

/** A mouse. Times are in milliseconds from now. */
export async function mouse(page, modifiers = 0) {
  const session = await page.context().newCDPSession(page);
  const start = Date.now();
  const send = (type, buttons) => ([x, y], time) =>
    session.send("Input.dispatchMouseEvent", {
      ...{ type, x, y, buttons, modifiers, button: "left", clickCount: 1 },
      timestamp: (start + time) / 1000,
    });
  return { down: send("mousePressed", 1), move: send("mouseMoved", 1), up: send("mouseReleased", 0) };
}

/** Fingers. Each call names where all of them are. */
export async function fingers(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type) => (...points) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
  const hand = { down: send("touchStart"), move: send("touchMove"), up: send("touchEnd"), cancel: send("touchCancel") };
  return {
    ...hand,
    tap: (point) => Promise.all([hand.down(point), hand.up()]),
    async rest() {
      await sleep(REST_MS);
      await hand.up();
    },
  };
}
