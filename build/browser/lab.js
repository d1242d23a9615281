// Plays with copies of the notebooks in a real JupyterLab, which must be on the path.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { randomUUID } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { root, launch, check, chartFaults } = require("./common");

const copies = "artifacts/lab-check", home = path.join(root, "artifacts/browser/jupyter"), token = randomUUID();

// A server with settings of its own, on a free port of this machine.
function startServer() {
  for (const folder of [home, path.join(root, copies)]) fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(root, "artifacts/notebooks"), path.join(root, copies), { recursive: true });
  fs.cpSync(path.join(root, "build/jupyter"), path.join(home, "kernels/.net-fsharp"), { recursive: true });
  const options = [
    "--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser", `--IdentityProvider.token=${token}`,
    "--LabApp.news_url=", "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  ];
  const env = { ...process.env, JUPYTER_DATA_DIR: home, JUPYTER_CONFIG_DIR: home, DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT: "1" };
  const server = spawn("jupyter-lab", options, { cwd: root, env });
  let log = "";
  return new Promise((resolve, reject) => {
    server.on("error", reject).on("exit", () => reject(new Error(log)));
    server.stderr.on("data", text => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec((log += text));
      if (address) resolve([server, address[0]]);
    });
  });
}

async function play(page, address) {
  const panel = page.locator(".jp-NotebookPanel:visible"), active = panel.locator(".jp-Cell.jp-mod-active");
  const command = (name, options) => page.evaluate(([n, o]) => void jupyterapp.commands.execute(n, o), [name, options]);
  const opened = (name, options) =>
    page.waitForFunction(end => window.jupyterapp?.shell.currentWidget?.context?.path.endsWith(end), name, options);
  const isIdle = () => page.waitForFunction(() => {
    const { content, sessionContext } = jupyterapp.shell.currentWidget;
    return sessionContext.session?.kernel?.status === "idle" && content.widgets.every(cell => cell.model.executionState !== "running");
  });

  // Adds a cell below the active one, and gives a function that reads what it shows.
  const add = async code => {
    await page.evaluate(async source => {
      await jupyterapp.commands.execute("notebook:insert-cell-below");
      jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.setSource(source);
    }, code);
    const cell = await page.evaluateHandle(() => jupyterapp.shell.currentWidget.content.activeCell.node);
    return () => cell.evaluate(node => [...node.querySelectorAll(".jp-OutputArea-output")].map(part => part.textContent).join("").trim());
  };
  const start = async code => {
    const shown = await add(code);
    await command("notebook:run-cell");
    await page.waitForTimeout(200);
    return shown;
  };
  const run = async code => {
    const shown = await start(code);
    await isIdle();
    return shown();
  };
  const drawn = async () => {
    await active.locator(".js-line").first().waitFor({ state: "attached" });
    assert.deepEqual(await page.evaluate(chartFaults), []);
  };
  const typeAtEnd = async (code, key) => {
    await add("");
    await active.locator(".cm-content").click();
    await page.keyboard.insertText(code);
    await page.keyboard.press(key);
  };

  await check("the starter notebook, as it is generated, draws a chart", async () => {
    // The copy lies as deep as my-notebooks/first.ipynb, and JupyterLab may save over it.
    fs.copyFileSync(path.join(root, "artifacts/first.ipynb"), path.join(root, "artifacts/lab-first.ipynb"));
    await page.goto(`${address}/lab/tree/artifacts/lab-first.ipynb?token=${token}`);
    await opened("lab-first.ipynb");
    await isIdle();
    await command("notebook:run-all-cells");
    await panel.locator(".js-line").first().waitFor({ state: "attached" });
    assert.equal(await panel.locator("[data-mime-type='application/vnd.jupyter.stderr']").count(), 0);
  });

  await check("Run All ends at an error, and text does not break inside a number", async () => {
    const failing = await add('Star.read "missing.data"'), later = await add('printfn "ran"');
    await command("notebook:run-all-cells");
    await page.waitForTimeout(200);
    await isIdle();
    assert.match(await failing(), /^Could not find file.*missing.data'.$/);
    assert.equal(await later(), "Not run, since a cell before it failed.");
    assert.equal(await run('printfn "ran"'), "ran");
    assert.equal(await active.locator(".jp-OutputArea-output pre").evaluate(text => getComputedStyle(text).wordBreak), "normal");
    await page.evaluate(() => jupyterapp.shell.currentWidget.sessionContext.shutdown());
  });

  await page.goto(`${address}/lab/tree/${copies}/30-kolmogorov-flow.ipynb?reset&token=${token}`);
  await opened("30-kolmogorov-flow.ipynb");
  await isIdle();
  const sources = JSON.parse(fs.readFileSync(path.join(root, copies, "30-kolmogorov-flow.ipynb"))).cells.map(cell => cell.source);
  for (const part of ["prelude.fsx", "simulations.fsx", "let figure"]) await run(sources.find(source => source.includes(part)));

  await check("a figure draws at any RiPe, fits 1280 pixels, and says what is missing", async () => {
    assert.match(await run("figure 2.0 0.9 0.2"), /^No simulation is stored at RiPe = 2/);
    await drawn();
    assert.match(await run("figure 10.0 0.9 0.2"), /never settles/);
    await drawn();
  });

  await check("a copy of a chart's cell draws, and a chart takes another size", async () => {
    await command("notebook:duplicate-below");
    await page.waitForTimeout(500);
    await drawn();
    await run('open Plotly.NET\nopen ClosureModel\nPlot.xy (Axis.linear "x") (Axis.linear "y") [ Layer.line "" [ 0, 0; 1, 1 ] ] |> Chart.withSize (500, 300)');
    await drawn();
    assert.equal((await active.locator(".main-svg").first().boundingBox()).width, 500);
  });

  await check("an error is its message alone, and a failure or a list is short", async () => {
    assert.equal(await run("Case.kolmogorov |> Case.withRiPe -1.0"), "RiPe is -1, but must be from 0 to 1E+15.");
    assert.match(await run("Case.kolmogorov |> Case.withReynolds 2.0 |> Solve.trySteady"), /^There is no turbulent state.*$/);
    await run("[ for riPe in 1.0 .. 10.0 -> Case.kolmogorov |> Case.withRiPe riPe |> Solve.steady ]");
    assert.deepEqual([await active.locator("tbody tr").count(), await active.locator(".closure-chart").count()], [10, 0]);
    assert.match(await run("[ 1.0; 2.5 ]"), /^2 items.*2\.5$/);
    assert.equal(await run("(Solve.steady Case.kolmogorov).U[1000]"), "Index was outside the bounds of the array.");
  });

  await check("Tab offers the names that match, and Shift-Tab describes one", async () => {
    await typeAtEnd("Case.withR", "Tab");
    const offers = page.locator(".jp-Completer-item:visible .jp-Completer-match");
    // JupyterLab gives up on the kernel after a second, which its first answer may take.
    for (let tries = 0; tries < 5 && !(await offers.first().waitFor({ timeout: 5000 }).then(() => true, () => false)); tries++) {
      await page.keyboard.press("Tab");
    }
    assert.deepEqual((await offers.allTextContents()).filter(name => /^w/.test(name)).sort(), ["withReynolds", "withRiPe", "withRotation"]);
    assert.ok((await offers.count()) <= 6);
    await page.keyboard.press("Escape");
    await typeAtEnd("Solve.steady", "Shift+Tab");
    assert.match(await page.locator(".jp-Tooltip").innerText(), /The stable turbulent steady state/);
    await page.keyboard.press("Escape");
    await run("let profile = Solve.steady Case.kolmogorov");
    await typeAtEnd(`"${"𝜔".repeat(12)}", profile.Rzz`, "Shift+Tab");
    assert.match(await page.locator(".jp-Tooltip").innerText(), /The variance of the vertical velocity/);
    await page.keyboard.press("Escape");
  });

  await check("Stop ends a simulation, wipes its bar, and starts no other", async () => {
    const long = "Case.kolmogorov |> Dns.run (Dns.cube 32 |> Dns.withThreads 1 |> Dns.until 1e4)", first = await start(long);
    await active.locator("progress").waitFor();
    const second = await start(long);
    await command("notebook:interrupt-kernel");
    await isIdle();
    assert.deepEqual([await first(), await second()], ["Stopped.", "Not run, since a cell before it was stopped."]);
    assert.equal(await run('printfn "ran"'), "ran");
  });

  await check("Stop says that a loop of one's own runs on", async () => {
    const shown = await start('printfn "looping"\nwhile not (IO.File.Exists "enough") do Threading.Thread.Sleep 100');
    await active.getByText("looping", { exact: true }).waitFor();
    await command("notebook:interrupt-kernel");
    await active.getByText("This cell is still running").waitFor();
    fs.writeFileSync(path.join(root, copies, "enough"), "");
    await isIdle();
    assert.doesNotMatch(await shown(), /cancelled/);
  });

  await check("a partly run notebook that is saved and reloaded says how to see its charts", async () => {
    await page.evaluate(() => jupyterapp.shell.currentWidget.context.save());
    await page.reload();
    await opened("30-kolmogorov-flow.ipynb");
    await panel.getByText("To see this chart, run the notebook's first cell").first().waitFor({ state: "attached" });
  });

  await check("every link of every notebook leads to a file, and a click opens it", async () => {
    const folder = path.join(root, copies);
    const links = fs.readdirSync(folder).filter(name => /^\d\d-[^.]*\.ipynb$/.test(name)).flatMap(name =>
      JSON.parse(fs.readFileSync(path.join(folder, name))).cells.filter(cell => cell.cell_type === "markdown")
        .flatMap(cell => [...[cell.source].flat().join("").matchAll(/\]\((?!https:)([^)#]+)/g)].map(link => link[1])));
    assert.ok(links.length > 20);
    assert.deepEqual(links.filter(link => !fs.existsSync(path.join(folder, link))), []);

    for (const [cell, words, target] of [[0, "the page of notation", "docs/notation.md"], [-1, "where the closure comes from", "05-deriving-the-closure.ipynb"]]) {
      const follow = async () => {
        await command("docmanager:open", { path: `${copies}/00-tour.ipynb` });
        await opened("00-tour.ipynb", { timeout: 20_000 });
        await panel.locator(".jp-Cell").first().waitFor();
        await page.evaluate(at => {
          const { content } = jupyterapp.shell.currentWidget;
          return content.scrollToCell(content.widgets.at(at));
        }, cell);
        await panel.getByRole("link", { name: words }).click({ timeout: 20_000 });
      };
      // Some time after a reload, JupyterLab brings the notebook of its address to the front once more.
      await page.evaluate(() => jupyterapp.restored.then(() => {}));
      await follow().catch(follow);
      await opened(target);
    }
  });
}

(async () => {
  const [server, address] = await startServer(), browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(120_000);
  page.on("dialog", dialog => dialog.accept());
  try {
    await play(page, address);
  } finally {
    if (process.exitCode) await page.screenshot({ path: path.join(root, "artifacts/browser/lab.png") });
    await browser.close();
    server.kill();
  }
})();
