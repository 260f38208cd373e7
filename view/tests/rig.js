// Runs the command in a scratch folder, and opens its page in headless Chromium.
// RASTERGATE names the command, CHROMIUM the browser, and SCREENSHOTS a folder for a picture of each screen.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const COMMAND = process.env.RASTERGATE ?? path.join(ROOT, "target/debug/rastergate");
/** Only a test that has failed waits this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 180_000);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(() => browser.close());

export const example = (name) => fs.readFileSync(path.join(ROOT, "examples", name), "utf8");

/** Waits until `read` gives a value that matches a pattern, passes a test, or equals another. */
export async function becomes(read, wanted) {
  const check = (value) => {
    if (wanted instanceof RegExp) assert.match(value, wanted);
    else if (wanted instanceof Function) assert.ok(wanted(value), `${JSON.stringify(value)} fails ${wanted}`);
    else assert.deepEqual(value, wanted);
  };
  for (const end = Date.now() + PATIENCE_MS; ; await new Promise((resolve) => setTimeout(resolve, 25))) {
    try {
      return check(await read());
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** The same for an element's text. */
const shows = (page) => (selector, wanted) => becomes(() => page.locator(selector).first().innerText(), wanted);

/** A test with a folder and a page of its own. No script may fail, and nothing may be loaded from elsewhere. */
export function pageTest(name, body, options = {}) {
  test(name, async (t) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "rastergate-"));
    const env = { ...process.env, RASTERGATE_CACHE: path.join(ROOT, "target/tmp/cache") };
    const page = await browser.newPage({ viewport: { width: 1360, height: 1000 }, colorScheme: "dark", ...options });
    t.after(() => page.close().then(() => fs.rmSync(folder, { recursive: true })));
    page.setDefaultTimeout(PATIENCE_MS);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => message.text().includes("Content Security") && faults.push(message.text()));
    page.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|data:|blob:|file:)/.test(request.url()) || faults.push(request.url()));
    const at = (file) => path.join(folder, file);
    const read = (file) => fs.readFileSync(at(file), "utf8");
    const digestOf = (address) =>
      page.evaluate(async (address) => {
        const canvas = address ? document.createElement("canvas") : document.getElementById("picture");
        if (address) {
          const image = Object.assign(new Image(), { src: address });
          await image.decode();
          Object.assign(canvas, { width: image.width, height: image.height }).getContext("2d").drawImage(image, 0, 0);
        }
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Uint32Array(await crypto.subtle.digest("SHA-256", data)).join();
      }, address);

    const rig = {
      page,
      at,
      read,
      shows: shows(page),
      write: (file, text) => fs.writeFileSync(at(file), text),
      run(line, status = 0) {
        const ran = spawnSync(COMMAND, line.split(" "), { cwd: folder, env, encoding: "utf8" });
        assert.equal(ran.status, status, ran.stdout + ran.stderr);
      },
      async view(...words) {
        const server = spawn(COMMAND, ["view", "--no-open", ...words], { cwd: folder, env, stdio: ["ignore", "pipe", "ignore"] });
        t.after(() => server.kill());
        const [address] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "exit")]);
        await page.goto(address);
        return server;
      },
      /** Waits until the page's picture is, pixel for pixel, a PNG file's. */
      async showsFile(file) {
        await becomes(() => digestOf(null), await digestOf(`data:image/png;base64,${fs.readFileSync(at(file), "base64")}`));
      },
      /** The same for what `render` makes of a scene's text. */
      async showsScene(text, flags = "") {
        rig.write("wanted.toml", text);
        rig.run(`render wanted.toml -o wanted.png ${flags}`.trim());
        await rig.showsFile("wanted.png");
      },
      tab: (title) => page.getByRole("tab", { name: title }).click(),
      click: (title) => page.getByRole("button", { name: title, exact: true }).click(),
      async download(title) {
        const [download] = await Promise.all([page.waitForEvent("download"), rig.click(title)]);
        await download.saveAs(at(download.suggestedFilename()));
        return read(download.suggestedFilename());
      },
      async shoot(title, fullPage = false) {
        if (!process.env.SCREENSHOTS) return;
        await page.waitForTimeout(600);
        await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${title}.png`), fullPage });
      },
    };
    await body(rig);
    assert.deepEqual(faults, []);
  });
}
