// Verifying, downloads, and the reports of --html.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { example, pageTest } from "./rig.js";

const SMALL = 'design = "overlay"\nmode = "320x240@60"\ncolumns = 24\n[[at]]\ntext = { row = 2, column = 2, say = "Verify me", ink = "yellow" }\n';

/** Writes a file whose red output has its top bit stuck at 0. */
function plantFault({ write, read, run }) {
  write("a.toml", SMALL);
  run("generate overlay --scene a.toml");
  const inner = read("rg_overlay.v").replace(/^module rg_overlay\b/m, "module inner");
  const ports = read("rg_overlay.v").match(/^module rg_overlay\b[^]*?^\);/m)[0];
  const names = [...ports.matchAll(/^\s*(?:input|output)\b.*?(\w+),?\s*(?:\/\/.*)?$/gm)].map((port) => port[1]);
  const wiring = names.map((name) => `.${name}(${name === "r" ? "red" : name})`);
  write("bad.v", `${inner}\n${ports.replaceAll(/\breg\b/g, "wire")}\nwire [7:0] red;\ninner u(${wiring});\nassign r = {1'b0, red[6:0]};\nendmodule\n`);
}

async function slides(page) {
  const covered = () => page.locator(".stack img + img").first().evaluate((image) => getComputedStyle(image).clipPath);
  await page.locator(".wipe input").first().fill("20");
  assert.match(await covered(), /80%/);
}

pageTest("a scene is verified, and its Verilog is that of generate", async ({ page, write, read, run, view, tab, click, shows, download, shoot }) => {
  write("a.toml", `frames = 20\n${example("menu.toml")}`);
  await view("a.toml");
  await tab("Verify");
  const sawProgress = page.evaluate(
    () => new Promise((resolve) => new MutationObserver(() => resolve(true)).observe(document.getElementById("progress"), { attributes: true })),
  );
  await click("Verify the scene");
  assert.ok(await sawProgress);
  await shows("#verdict", /Passed\s+Every pin matches the model on all 8\d{6} clocks/);
  await shoot("verified");
  run("generate monitor -o plain");
  assert.equal(await download("↓ Verilog"), read("plain/rg_monitor.v"));
  run("generate monitor --scene a.toml -o booted");
  assert.equal(await download("↓ Verilog with the scene built in"), read("booted/rg_monitor.v"));
  write("a.toml", example("menu.toml"));
  await shows("#verdict", /has changed since/);
});

pageTest("a mismatch shows with its frame and its waveform", async (rig) => {
  const { page, click, shows } = rig;
  plantFault(rig);
  await rig.view("a.toml", "--verilog", "bad.v");
  await rig.tab("Verify");
  await click("Verify the scene");
  await shows("#verdict", /Mismatch\s+The first mismatch is r at clock \d+/);
  await click("Point at that pixel");
  await shows("#place", /held/);
  await click("Show the frame and the waveform");
  await slides(page);
  assert.match(await page.locator("dialog svg").textContent(), /r\d+, not \d+/);
  await rig.shoot("mismatch");
  assert.match(await rig.download("↓ Report"), /<title>Failed: verify a.toml/);
});

pageTest(
  "each report stands alone, with a slider, the findings and a waveform",
  async (rig) => {
    const { page, write, run, shows } = rig;
    plantFault(rig);
    write("b.toml", SMALL.replace("Verify me", "Verify us"));
    write("vga.v", example("plain_vga.v"));
    run("render a.toml --bless a");
    run("render b.toml --bless b");
    run("render monitor --bless card");
    const reports = [
      ["diff a b", /0000.png: \d+ pixels differ/],
      ["render b.toml --check a", /0000.png: \d+ pixels differ/],
      ["screen vga.v --check card", /1 frame of 640x480@60/],
      ["verify a.toml --verilog bad.v", /MISMATCH in a.toml: r at clock/],
    ];
    for (const [line, findings] of reports) {
      run(`${line} --html report.html`, 1);
      await page.goto(pathToFileURL(rig.at("report.html")).href);
      await shows(".verdict", "Failed");
      await shows(".findings", findings);
      assert.deepEqual(await page.locator("img").evaluateAll((images) => images.map((it) => it.src.startsWith("data:") && it.naturalWidth > 0)), [true, true, true]);
      assert.ok((await page.locator(".waveform .wrong").count()) > 0);
      await slides(page);
      await rig.shoot(`report-${line.split(" ")[0]}`, true);
    }
  },
  { colorScheme: "light" },
);
