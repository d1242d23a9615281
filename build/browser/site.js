// Reads the site from the disk as on a phone and on a tablet, with no network.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { root, launch, check, chartFaults } = require("./common");

const site = path.join(root, "artifacts/site");
const address = page => pathToFileURL(path.join(site, page)).href;

// Runs in the page: whatever is cut off, unless it says that it scrolls, and any equation under its own number.
function textFaults() {
  const box = element => element.getBoundingClientRect();
  const hinted = element => element.matches(".scrolls") && !element.previousElementSibling.hidden;
  const cut = [document.documentElement, ...document.querySelectorAll("main pre, main .scrolls, main .output")]
    .filter(element => element.scrollWidth > element.clientWidth + 1 && !hinted(element));
  const overprinted = [...document.querySelectorAll(".katex-tag")]
    .filter(tag => box(tag).left < box(tag.previousElementSibling).right - 1);
  return [...cut, ...overprinted].map(element => `${element.tagName} does not fit: ${element.innerText.slice(0, 50)}`);
}

(async () => {
  const browser = await launch();
  const context = await browser.newContext({ offline: true, hasTouch: true, viewport: { width: 390, height: 800 } });
  context.setDefaultTimeout(180_000);
  const page = await context.newPage();
  const resize = async width => {
    await page.setViewportSize({ width, height: 800 });
    for (let frame = 0; frame < 3; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
  };

  await check("every page fits 390 and 820 pixels, or says what scrolls", async () => {
    const pages = fs.readdirSync(site, { recursive: true }).filter(name => name.endsWith(".html")), faults = [];
    const sampled = name => !name.startsWith("api") || /index|Case|Fit|Star\./.test(name);
    for (const name of pages.filter(sampled)) {
      await page.goto(address(name));
      await page.evaluate(() => document.fonts.ready);
      for (const width of page.viewportSize().width === 390 ? [390, 820] : [820, 390]) {
        await resize(width);
        const found = [...(await page.evaluate(textFaults)), ...(await page.evaluate(chartFaults))];
        faults.push(...found.map(fault => `${name} at ${width}: ${fault}`));
      }
    }
    assert.deepEqual(faults, []);
  });

  await resize(390);
  await page.goto(address("notebooks/20-calibration.html"));
  const charts = page.locator(".closure-chart");

  await check("the first zoom by touch lands on what was touched", async () => {
    const chart = charts.nth(2), panel = chart.locator(".nsewdrag");
    await panel.scrollIntoViewIfNeeded();
    const range = () => chart.evaluate(place => place._fullLayout.xaxis.range);
    const [least, most] = await range(), { x, y, width, height } = await panel.boundingBox();
    const touch = await context.newCDPSession(page);
    for (const [type, part] of [["touchStart", 0.25], ["touchMove", 0.5], ["touchMove", 0.75], ["touchEnd"]]) {
      const touchPoints = part ? [{ x: x + part * width, y: y + part * height }] : [];
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await page.waitForFunction(place => !place._fullLayout.xaxis.autorange, await chart.elementHandle());
    const parts = (await range()).map(end => (end - least) / (most - least));
    assert.ok(Math.abs(parts[0] - 0.25) < 0.02 && Math.abs(parts[1] - 0.75) < 0.02, `${parts}`);
  });

  await check("in Figures 3, 6 and 11, a click on any key hides something, and a second shows it", async () => {
    for (const [name, words] of [["20-calibration", "unstratified"], ["20-calibration", "limit"], ["40-tanh-flow", "all grids"]]) {
      await page.goto(address(`notebooks/${name}.html`));
      const chart = charts.filter({ hasText: words }).first(), keys = await chart.locator(".legend .legendtoggle").all();
      const [place, parts] = [await chart.elementHandle(), ".scatterlayer :is(.point, .js-line, .js-fill)[d*=L], .scatterlayer .point"];
      const all = await chart.locator(parts).count();
      assert.ok(keys.length >= 6);
      for (const key of keys) {
        for (const change of [-1, 0]) {
          await key.click();
          await page.waitForFunction(([p, s, n, c]) => Math.sign(p.querySelectorAll(s).length - n) === c, [place, parts, all, change], { timeout: 30_000 });
          // Two quick clicks would count as a double one.
          await page.waitForTimeout(400);
        }
      }
    }
  });

  await check("a figure links to its files, and a name to the reference", async () => {
    await page.goto(address("notebooks/20-calibration.html"));
    assert.equal(await page.getByRole("link", { name: "PDF" }).count(), 4);
    await page.goto(address("docs/charts.html"));
    await page.getByRole("link", { name: "Plot.save", exact: true }).first().click();
    assert.match(await page.locator(":target").innerText(), /save/);
  });

  await check("a search finds a word of the manual, and a name", async () => {
    await resize(1280);
    for (const [words, expected] of [["mem-per-cpu", /campaigns.html#slurm/], ["withRiPe", /api\/Case.html/]]) {
      await page.getByRole("searchbox").fill(words);
      await page.getByRole("searchbox").press("Enter");
      await page.waitForURL(url => url.search.includes(words));
      const found = await page.locator("#found a").evaluateAll(links => links.slice(0, 3).map(link => link.href));
      assert.match(found.join(), expected);
    }
  });

  await browser.close();
})();
