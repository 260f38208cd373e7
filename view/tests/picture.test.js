// The picture, its frames, its probe, and the page as a whole.
import assert from "node:assert/strict";
import { becomes, example, pageTest } from "./rig.js";

const BARS = 'source = "pattern:bars"\n';

pageTest("with no scene it offers the examples", async ({ page, view, shows, showsScene, click, shoot }) => {
  await view();
  await becomes(() => page.locator(".card img[src]").count(), 11);
  await shoot("examples");
  for (const name of ["menu.toml", "hello.toml", "max7456.toml", "titler.toml", "viewfinder.toml"]) {
    await page.locator(".card", { hasText: name }).click();
    await showsScene(example(name));
    await shows("#stages", /input.*output.*screen/s);
    await shoot(name);
    await click("Examples");
  }
});

pageTest("the picture follows the scene and its source, and outlasts an error", async (rig) => {
  const { page, write, run, shows, showsScene, showsFile } = rig;
  write("a.toml", BARS);
  const server = await rig.view("a.toml");
  await showsScene(BARS);
  write("a.toml", `${BARS}[[at]]\ntext = { row = 40, say = "<b>" }\n`);
  await shows("#error", /^a.toml:3: row 40 is off the screen.*say = "<b>"/s);
  await showsFile("wanted.png");
  await rig.shoot("error");

  write("a.toml", 'source = "in.png"\n');
  await shows("#error", /in.png: cannot be read/);
  for (const pattern of ["ramp", "grid"]) {
    run(`render monitor --source pattern:${pattern} -o in.png`);
    await showsScene('source = "in.png"\n');
  }
  assert.ok(await page.locator("#error").isHidden());
  server.kill();
  await shows("#lamp", "not connected");
});

pageTest("frames step and play", async ({ page, write, run, view, click, shows, showsFile }) => {
  write("a.toml", example("backgrounds.toml"));
  run("render a.toml -o all/");
  await view("a.toml");
  await showsFile("all/0000.png");
  for (const [button, frame] of [["Next frame", 1], ["Next frame", 2], ["Previous frame", 1]]) {
    await click(button);
    await showsFile(`all/000${frame}.png`);
  }
  await click("Play");
  await showsFile("all/0003.png");
  await showsFile("all/0000.png");
  await click("Pause");
  await shows("#play", "Play");
  await showsFile(`all/000${await page.locator("#frame").inputValue()}.png`);
});

pageTest("a pixel shows its value at each stage, and its line as a waveform", async ({ page, write, view, shows, shoot }) => {
  // The TDA9203A's sheet gives 2.812 V for 0.5 V at this contrast and full drive.
  write("a.toml", `${BARS}input_mv = 500\n[[at]]\nset = { contrast = 0xB4, drive_1 = 0xFF, drive_2 = 0xFF, drive_3 = 0xFF }\n`);
  await view("a.toml");
  await shows("#place", /x 320\s+y 240/);
  await page.locator("#zoom").selectOption("1");
  await page.locator("#picture").click({ position: { x: 100, y: 200 } });
  await shows("#place", /x 100\s+y 200 · held/);
  const values = async (stage) => (await page.locator(".stage", { hasText: stage }).first().locator("dd").allInnerTexts()).map((it) => parseInt(it));
  assert.deepEqual(await values("source"), [1023, 1023, 0]);
  const [red, , blue] = await values("preamplifier");
  assert.ok(Math.abs(red - blue - 2812) <= 20, `${red} and ${blue} mV`);
  const drawn = await page.locator("#picture").evaluate((canvas) => [...canvas.getContext("2d").getImageData(100, 200, 1, 1).data]);
  assert.deepEqual(await values("screen"), drawn.slice(0, 3));

  // Blue is on in every other one of the eight bars.
  await page.locator("#stage").selectOption("source");
  const levels = (await page.locator('#scope [data-name="b"]').getAttribute("d")).match(/V[\d.]+/g);
  assert.equal(levels.length, 800);
  assert.equal(levels.filter((level, at) => at > 0 && level !== levels[at - 1]).length, 8);

  await page.locator("#zoom").selectOption("16");
  assert.equal((await page.locator("#picture").boundingBox()).width, 16 * 640);
  await page.locator("#picture").focus();
  for (const key of ["Shift+ArrowLeft", "Shift+ArrowLeft", "ArrowLeft", "ArrowDown"]) await page.keyboard.press(key);
  await shows("#place", /x 79\s+y 201/);
  assert.deepEqual(await values("source"), [1023, 1023, 1023]);
  await page.locator("#span").selectOption("40");
  await shoot("zoom");
});

pageTest("a capture shows the picture after each write, and why it is black", async (rig) => {
  const { page, shows } = rig;
  rig.write("bench.vcd", example("black_screen.vcd"));
  rig.run("render bench.vcd -o end.png");
  await rig.view("bench.vcd");
  await rig.showsFile("end.png");
  await shows("#notices", /The picture is black.*bench.vcd: at/s);
  await shows("#step-1", /bench.vcd: at .*DC/s);
  await rig.shoot("capture");
  const count = await page.locator("#step-list button").count();
  rig.run("decode bench.vcd -o all.toml");
  const parts = rig.read("all.toml").split("[[at]]");
  assert.equal(parts.length, count + 1);
  for (const played of [count - 1, 1]) {
    await page.locator(`#step-${played}`).click();
    await shows("#played-says", `After ${played} of ${count} writes`);
    await rig.showsScene(parts.slice(0, played + 1).join("[[at]]"));
  }
});

pageTest(
  "it works by keyboard in a narrow window, in light and in dark",
  async ({ page, write, view, shows, showsScene, shoot }) => {
    write("a.toml", example("menu.toml"));
    await view("a.toml");
    await showsScene(example("menu.toml"));
    const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
    const tabTo = (wanted) => becomes(() => page.keyboard.press("Tab").then(focused), wanted);
    const desk = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)));
    assert.ok((await desk()) > 200);
    await shows("#stages", /output/);
    assert.ok(await page.locator("#stages").evaluate((stages) => stages.scrollWidth <= stages.clientWidth));
    await shoot("narrow", true);
    await tabTo("theme");
    await page.keyboard.press("Enter");
    assert.ok((await desk()) < 50);

    await tabTo("Registers");
    for (const title of ["Settings", "Text", "Writes", "Font", "Verify", "Registers"]) {
      await page.keyboard.press("ArrowRight");
      assert.ok(await page.getByRole("tabpanel", { name: title }).isVisible());
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), title);
    }
    await tabTo("field-contrast");
    await page.keyboard.press("Home");
    await shows("#register-contrast .bytes", "DC 01 00");
    await page.keyboard.press("Control+s");
    await shows("#toast", "Saved a.toml.");
  },
  { viewport: { width: 380, height: 800 }, colorScheme: "light" },
);
