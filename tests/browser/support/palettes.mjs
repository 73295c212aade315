// The palette library and its editor.

import { button, field, reach } from "./explorer.mjs";
import { saved } from "./files.mjs";

export const VIEW = "#re=-0.745&im=0.113&zoom=150&iterations=300&samples=1";
/** Quick to draw, with room for the editor. */
export const TALL = { viewport: { width: 660, height: 700 }, deviceScaleFactor: 0.5 };

/** The names of the palettes on show, in order. */
export const listed = (page) => page.locator(".caption:visible").allTextContents();

/** The name of the picture's palette. */
export const current = (page) => page.locator(".current .name").textContent();

export async function type(page, name, text) {
  await field(page, name).fill(text);
  await page.keyboard.press("Enter");
  await reach(page);
}

export async function exported(t, page, name = "Export") {
  const { bytes } = await saved(t, page, () => button(page.locator(".panel"), name).click());
  return JSON.parse(bytes);
}

/** Each stop of a palette's JSON, as its position and three levels. */
export const stopsOf = ({ stops }) => stops.map(({ t, r, g, b }) => [t, ...[r, g, b].map((value) => Math.round(255 * value))]);

/** The visible controls that are too small for a finger, or do not fit. */
export const misfits = (page) =>
  page.locator(".panel :is(label, button, .row, [role=slider], .photo)").evaluateAll((controls) =>
    controls
      .filter((control) => control.checkVisibility())
      .map((control) => [control.outerHTML, control.getBoundingClientRect(), control.scrollWidth - control.clientWidth])
      .filter(([, box, overflow]) => box.height < 43.9 || box.left < 0 || box.right > innerWidth || overflow > 0),
  );
