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

  await check("a swipe over a chart scrolls the page, and after Zoom it lands on what was touched", async () => {
    const chart = charts.nth(2), panel = chart.locator(".nsewdrag").first();
    const range = () => chart.evaluate(place => place._fullLayout.xaxis.range);
    const touch = await context.newCDPSession(page), [least, most] = await range();
    const swipe = async () => {
      await panel.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await panel.boundingBox(), before = await page.evaluate(() => scrollY);
      for (const [type, part] of [["touchStart", 0.25], ["touchMove", 0.5], ["touchMove", 0.75], ["touchEnd"]]) {
        const touchPoints = part ? [{ x: x + part * width, y: y + part * height }] : [];
        await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
      return before;
    };
    await page.waitForFunction(before => scrollY < before, await swipe(), { timeout: 20_000 });
    assert.deepEqual(await range(), [least, most]);
    await page.waitForTimeout(1500);
    await chart.locator(".modebar-btn[data-val=zoom]").dispatchEvent("click");
    await swipe();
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
      // Figure 6 has no keys of style, so there a double click picks out one line, as is usual.
      if (words === "limit") continue;
      await keys.at(-1).dblclick();
      await page.waitForTimeout(800);
      assert.equal(await chart.locator(parts).count(), all, "after a double click");
    }
  });

  await check("a figure links to its files, and a name to the reference", async () => {
    await page.goto(address("notebooks/20-calibration.html"));
    assert.equal(await page.getByRole("link", { name: "PDF" }).count(), 4);
    await page.goto(address("docs/charts.html"));
    await page.getByRole("link", { name: "Plot.save", exact: true }).first().click();
    assert.match(await page.locator(":target").innerText(), /save/);
    for (const [name, member, type] of [["dns", "Budget", "DnsResult"], ["dns", "EddyScale", "DnsResult"], ["stars", "TracerDiffusivity", "ZoneMixing"]]) {
      await page.goto(address(`docs/${name}.html`));
      const link = await page.getByRole("link", { name: member, exact: true }).first().getAttribute("href");
      assert.ok(link.endsWith(`${type}.html#${member}`), link);
    }
  });

  await check("a search finds a word, a name or the answer to a question, in plain text that fits a phone", async () => {
    const questions = [["what does GSF mean", /rotating-stars.html#what-is-unstable/], ["mix a MESA profile", /docs\/stars.html/]];
    for (const [words, expected] of [["mem-per-cpu", /campaigns.html#slurm/], ["withRiPe", /api\/Case.html/], ...questions]) {
      await resize(1280);
      await page.getByRole("searchbox").fill(words);
      await page.getByRole("searchbox").press("Enter");
      await page.waitForURL(url => url.searchParams.get("q") === words);
      const found = await page.locator("#found a").evaluateAll(links => links.slice(0, 3).map(link => link.href));
      assert.match(found.join(), expected);
      await resize(390);
      assert.deepEqual(await page.evaluate(textFaults), []);
    }
    const faulty = /\\(mathrm|frac|kappa|partial)|To see this chart/;
    assert.deepEqual((await page.evaluate(() => sections)).filter(({ title, text }) => faulty.test(text) || /\.[a-z]+-/.test(title)).map(({ id }) => id), []);
  });

  await browser.close();
})();
