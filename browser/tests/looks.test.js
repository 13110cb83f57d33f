// Layout, labels and help.

import assert from "node:assert/strict";
import { CUP, painting, TABLE } from "./studio.js";

const CONTROLS = ":is(button, input, select, #command):visible";

async function fill(tab) {
  await tab.click(CUP);
  await tab.press("Add a colourway");
  await tab.typeColor("gold");
}

for (const colorScheme of ["light", "dark"]) {
  painting(
    `in a ${colorScheme} window 1024 pixels wide, every control is in view, on grey`,
    async ({ tab, page }) => {
      await fill(tab);
      for (const key of ["s", "b"]) {
        await tab.key(key);
        await tab.click(TABLE);
        const hidden = await page.locator(CONTROLS).evaluateAll((controls) =>
          controls
            .filter((control) => {
              const { x, y, right, width } = control.getBoundingClientRect();
              const top = document.elementFromPoint(x + width / 2, y + 8);
              return x < 0 || right > innerWidth || !control.contains(top);
            })
            .map((control) => control.outerHTML),
        );
        assert.deepEqual(hidden, []);
      }
      const surround = await page
        .locator(".workspace")
        .evaluate((workspace) => getComputedStyle(workspace).backgroundColor);
      const [, grey] = surround.match(/^rgb\((\d+), \1, \1\)$/);
      assert.equal(grey > 128, colorScheme === "light");
    },
    { colorScheme, viewport: { width: 1024, height: 680 } },
  );
}

painting("every control has a name of its own", async ({ tab, page }) => {
  await fill(tab);
  const devtools = await page.context().newCDPSession(page);
  for (const [key, filter] of [
    ["s", "duotone"],
    ["b", "whiten"],
  ]) {
    await page.getByLabel("Filter").selectOption(filter);
    await tab.key(key);
    const { nodes } = await devtools.send("Accessibility.getFullAXTree");
    const roles = ["button", "slider", "textbox", "combobox", "radio", "application"];
    const names = nodes
      .filter(({ role }) => roles.includes(role?.value))
      .map((it) => it.name.value);
    assert(names.length > 20 && names.every(Boolean), String(names));
    assert.equal(new Set(names).size, names.length, String(names));
  }
});

painting("? lists the shortcuts, and each is in its button's tooltip", async ({ tab, page }) => {
  await tab.key("?");
  const listed = await page.getByRole("dialog").innerText();
  for (const line of [/Brush\s+B/, /Undo\s+(Ctrl|⌘)\s+Z/, /Original\s+hold\s+O/]) {
    assert.match(listed, line);
  }
  await tab.key("Escape");
  assert.equal(await page.getByRole("dialog").count(), 0);
  assert.match(await tab.button("Brush").getAttribute("title"), /\(B\)$/);
});

painting("nothing is loaded from anywhere else", async ({ tab, page, server }) => {
  const addresses = [];
  page.on("request", (request) => addresses.push(request.url()));
  page.on("websocket", (socket) => addresses.push(socket.url().replace("ws", "http")));
  await page.reload();
  await tab.settled();
  await fill(tab);
  assert(addresses.length > 20);
  assert.deepEqual(
    addresses.filter((address) => !address.startsWith(server.address)),
    [],
  );
});
