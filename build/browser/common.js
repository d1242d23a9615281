// What both checks share. `dotnet fsi build.fsx browser` runs them, with Playwright and the installed browser.
const path = require("node:path");
const { chromium } = require("playwright-core");

exports.root = path.resolve(__dirname, "../..");

exports.launch = () => chromium.launch({ executablePath: process.env.CLOSUREMODEL_BROWSER, timeout: 180_000 });

// Runs one check, and goes on to the next even if it fails.
exports.check = async (name, body) => {
  try {
    await body();
    console.log(`  ${name}`);
  } catch (error) {
    process.exitCode = 1;
    console.log(`FAILED: ${name}\n${error.message}`);
  }
};

// Runs in the page: what is wrong with the layout of each chart that is on show.
exports.chartFaults = () =>
  [...document.querySelectorAll(".closure-chart")].filter(chart => chart.offsetWidth > 0).flatMap((chart, i) => {
    const boxes = selector => [...chart.querySelectorAll(selector)].map(part => part.getBoundingClientRect());
    const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    const [whole] = boxes(".main-svg"), panels = boxes(".nsewdrag");
    if (!whole) return [`chart ${i} is not drawn`];
    const words = boxes(".infolayer > g[class$=title] text, .legendtext");
    return Object.entries({
      "is wider than its place": whole.width > chart.clientWidth + 1,
      "has small type": chart._fullLayout.font.size * (whole.width / chart._fullLayout.width) < 12,
      "has a cramped panel": panels.some(panel => panel.width < 150 || panel.height < 70),
      "has words in a panel": words.some(word => panels.some(panel => overlap(word, panel))),
      "has words under its toolbar": matchMedia("(hover: none)").matches && words.some(word => boxes(".modebar-btn").some(button => overlap(word, button))),
      "has keys cut off": boxes(".legend .scrollbar").some(bar => bar.height > 0),
      "has words cut off": words.some(word => word.left < whole.left - 2 || word.right > whole.right + 2),
    }).filter(([, isSo]) => isSo).map(([fault]) => `chart ${i} ${fault}`);
  });
