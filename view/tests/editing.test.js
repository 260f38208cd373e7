// Controls, typing, the font editor, and saving.
import assert from "node:assert/strict";
import { becomes, example, pageTest } from "./rig.js";

const MINE = '# Mine\nsource = "pattern:ramp" # a ramp\n\n[[at]]\nset = { contrast = 200 } # bright\n';

pageTest(
  "registers and settings change the picture, show their bytes, and are saved with the comments",
  async ({ page, write, read, view, tab, click, shows, showsScene, shoot }) => {
    const asSaved = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    write("a.toml", asSaved(MINE));
    await view("a.toml");
    await shows("#register-contrast .bytes", "DC 01 C8");
    await page.locator("#field-contrast").fill("90");
    await shows("#register-contrast .bytes", "DC 01 5A");
    await page.locator("#field-brightness").fill("3");
    await click("Take back the change to brightness");
    await shoot("registers");
    await tab("Settings");
    await page.locator("#setting-source").selectOption("pattern:bars");
    await page.locator("#setting-dac_bits").fill("3");
    await page.keyboard.press("Enter");
    const wanted = MINE.replace("200", "90").replace('ramp" # a ramp', 'bars" # a ramp\ndac_bits = 3');
    await showsScene(wanted);
    await shoot("settings");
    assert.equal(read("a.toml"), asSaved(MINE));
    await click("Save scene");
    await becomes(() => read("a.toml"), asSaved(wanted));
    await becomes(() => page.locator("#saving").isHidden(), true);
  },
  { colorScheme: "light" },
);

pageTest("a scene that changed on disk is not overwritten", async ({ page, write, read, view, click, shows, shoot }) => {
  write("a.toml", MINE);
  await view("a.toml");
  await page.locator("#field-contrast").fill("90");
  write("a.toml", `# Theirs\n${MINE}`);
  await shows("#conflict p", /The scene has changed/);
  await page.locator("#conflict").waitFor();
  await click("Save scene");
  await shows("#toast", /Nothing was saved: a.toml has changed on disk/);
  assert.equal(read("a.toml"), `# Theirs\n${MINE}`);
  await shoot("conflict");
  await click("Keep my changes on top of it");
  await click("Save scene");
  await becomes(() => read("a.toml"), `# Theirs\n${MINE.replace("200", "90")}`);
});

for (const [design, columns] of [["monitor", 24], ["max7456", 30], ["overlay", 32]]) {
  pageTest(`text is typed onto the grid of the ${design}`, async ({ page, write, read, view, tab, click, shows, showsScene, shoot }) => {
    const text = (row, say) => `\n[[at]]\ntext = { row = ${row}, column = 3, say = "${say}" }\n`;
    write("a.toml", `design = "${design}"\n${text(2, "HELP")}`);
    await view("a.toml");
    await tab("Text");
    await page.locator("#grid span").nth(2 * columns + 6).click();
    await page.keyboard.type("LO\nW");
    await page.keyboard.insertText("☃");
    await shows("#grid-says", "The font has no “☃”.");
    const wanted = `design = "${design}"\n${text(2, "HELLO")}${text(3, "W").replace("column = 3", "column = 6")}`;
    await showsScene(wanted);
    await shoot(`text-${design}`);
    await click("Save scene");
    await becomes(() => read("a.toml"), wanted);
  });
}

pageTest("the font editor has three levels and undo, shows on the scene, and saves into the file", async (rig) => {
  const { page, write, read, run, click, shows, showsScene } = rig;
  const scene = (font) => `font = "${font}"\n${example("max7456.toml")}`;
  run("font builtin:outlined -o mine.txt");
  const original = `// My notes\n${read("mine.txt")}`;
  const withTopLine = (line) => original.replace(/(glyph 41 A\n).{4}/, `$1${line}`);
  const showsFont = (text) => (write("other.txt", text), showsScene(scene("other.txt")));
  write("mine.txt", original);
  write("a.toml", scene("mine.txt"));
  await rig.view("a.toml");
  await rig.tab("Font");
  await shows("#glyph-name", "Glyph 41h A");

  const dot = (x) => page.locator("#dots i").nth(x);
  await dot(0).hover();
  await page.mouse.down();
  for (const x of [1, 2, 3]) await dot(x).hover();
  await page.mouse.up();
  for (const key of ["2", "Space", "ArrowLeft", "3", "Space"]) await page.keyboard.press(key);
  await showsFont(withTopLine("##.o"));
  await rig.shoot("font");
  await click("Undo");
  await page.keyboard.press("Control+z");
  await showsFont(withTopLine("####"));
  await click("Undo");
  await showsFont(original);
  for (let stroke = 0; stroke < 3; stroke++) await click("Redo");

  assert.match(await rig.download("↓ .mcm"), /^MAX7456\n/);
  await showsScene(scene("font.mcm"));
  write("mine.txt", `${original}// Theirs\n`);
  await page.locator("#conflict").waitFor();
  await click("Save font");
  await shows("#toast", /Nothing was saved: mine.txt has changed on disk/);
  await click("Keep my changes on top of it");
  await click("Save font");
  await becomes(() => read("mine.txt"), `${withTopLine("##.o")}// Theirs\n`);

  write("mine.txt", withTopLine("oooo"));
  await showsFont(withTopLine("oooo"));
  await page.locator("#specimen").check();
  await showsScene(scene("mine.txt"), "--specimen");
});
