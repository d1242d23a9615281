// Lays charts out and draws them: in a notebook, on a page, and for a file. Only here is the room for a chart known.
// The element of a chart holds its figure as JSON, and a line of text that stays if no script runs.
window.closureCharts = (() => {
  const usualType = 16, smallType = 13;
  const letters = text => (text ?? "").replace(/<.*?>/g, "").length;
  const isKey = trace => trace.mode && trace.y?.length > 0 && ![...trace.y].some(Number.isFinite);

  // A letter is about half as wide as the type is high.
  function legendRows({ data }, width, type) {
    const names = new Set(data.filter(trace => trace.showlegend && trace.visible !== false).map(trace => trace.name));
    let rows = 0, left = 0;
    for (const name of names) {
      const entry = (0.5 * letters(name) + 4) * type;
      if (entry > left) [rows, left] = [rows + 1, width];
      left -= entry;
    }
    return rows;
  }

  function scaleInk(trace, scale) {
    for (const [part, size] of [["line", "width"], ["marker", "size"], ["error_y", "thickness"]]) {
      if (typeof trace[part]?.[size] === "number") trace[part][size] *= scale;
    }
    if (trace.error_y) trace.error_y.width ??= 4 * scale;
    if (trace.colorbar) trace.colorbar.thickness ??= 24 * scale;
  }

  // A copy of a figure that fits the room, with its panels stacked if they must be. A file keeps its own size.
  function arranged(original, room = Infinity) {
    const figure = structuredClone(original), { layout } = figure, { grid, title } = layout;
    if (!layout.meta?.closureModel) return figure;

    const panels = Object.keys(layout).filter(key => key.startsWith("xaxis")).length;
    if (room < layout.width) {
      layout.width = room;
      layout.font.size = Math.min(layout.font.size, room < 700 ? smallType : usualType);
      const most = Math.max(1, Math.floor(room / 300));
      if (grid?.columns > most) Object.assign(grid, { columns: most, rows: Math.ceil(panels / most) });
      if (room < 700) delete layout.height;
    }

    // Beside a map, its colour bar would take a quarter of a phone's width.
    const lowBar = room < 450 && panels === 1 && figure.data.find(trace => trace.colorbar)?.colorbar;
    if (lowBar) {
      Object.assign(lowBar, { orientation: "h", thickness: 12, yref: "container", y: 0, yanchor: "bottom" });
      lowBar.title = { ...lowBar.title, side: "bottom" };
    }

    const { columns = 1, rows = 1 } = grid ?? {};
    const type = (layout.font.size = Math.min(layout.font.size, Math.max(8, layout.width / columns / 18)));
    const scale = type / usualType, [across, down] = [6.6 * type, 5.4 * type];
    if (scale < 1) {
      for (const side of "lrtb") layout.margin[side] *= scale;
      for (const trace of figure.data) scaleInk(trace, scale);
      for (const axis of Object.values(layout)) if (axis?.title?.standoff) axis.title.standoff *= scale;
      if (title?.font?.size) title.font.size *= scale;
      Object.assign(layout.legend, { itemwidth: 30, tracegroupgap: 0 });
    }
    if (0.55 * type * letters(title?.text) > layout.width) {
      title.text = title.text.replace(new RegExp(`^(.{${title.text.length >> 1}}\\S*) `), "$1<br>");
      layout.margin.t += 1.5 * type;
    }
    if (title && panels > 1) layout.margin.t += 1.2 * type;

    // A touch screen always shows the toolbar, so the title goes below it. A swipe scrolls, until its Zoom is pressed.
    if (room < Infinity && matchMedia("(hover: none)").matches) {
      layout.dragmode = false;
      if (title) layout.margin.t += 56;
    }

    const { l, r, t, b } = layout.margin, wide = layout.width - l - r;
    const legend = legendRows(figure, layout.width, type) * (1.3 * type + 5);
    const others = t + b + legend + (layout.sliders ? 90 : 0) + (lowBar ? 90 : 0);
    const shapely = Math.min((0.72 * (wide + across)) / columns - 0.72 * across, (rows > 2 ? 14 : 24) * type);

    // plotly.js cuts off a legend that is higher than the panels, and on a phone it may take a third more rows.
    const panel = Math.max(shapely, ((room < 450 ? 2 : 1) * legend) / rows);
    layout.height ??= Math.round(others + rows * (panel + down) - down);

    // plotly.js takes a gap as a part of one panel with its gap.
    if (grid) {
      grid.xgap = Math.min(0.8, (across * columns) / (wide + across));
      grid.ygap = Math.min(0.8, (down * rows) / (layout.height - others + down));
    }
    return figure;
  }

  // A key has no points of its own. While it is switched off, so are the lines whose notes name it, but not their entries.
  function obeyKeys(place, { data }) {
    const notes = trace => (typeof trace.text === "string" ? trace.text.split("; ") : []);
    const notedBy = name => [...data.keys()].filter(i => notes(data[i]).includes(name));
    const noted = [...new Set(data.flatMap(trace => notedBy(trace.name)))];
    if (!data.some(isKey)) return;
    place.on("plotly_legenddoubleclick", () => false);
    place.on("plotly_legendclick", ({ curveNumber }) => {
      const { name } = data[curveNumber];
      return notedBy(name).length > 0 || !data.filter(trace => trace.name === name).every(isKey);
    });
    place.on("plotly_restyle", ([change]) => {
      if (!("visible" in change) || noted.length === 0) return;
      const hidden = new Set(place.data.filter(trace => trace.visible === "legendonly").map(trace => trace.name));
      const points = (i, axis) => (notes(data[i]).some(note => hidden.has(note)) ? [null] : data[i][axis]);
      Plotly.restyle(place, { x: noted.map(i => points(i, "x")), y: noted.map(i => points(i, "y")) }, noted);
    });
  }

  function show(place, figure) {
    let shown;
    function fit() {
      // A chart that is not on the screen yet has no width.
      const room = Math.min(place.clientWidth || shown || Infinity, figure.layout.width ?? Infinity);
      if (room === shown) return;
      shown = room;
      Plotly.newPlot(place, arranged(figure, room));
      obeyKeys(place, figure);
    }
    place.replaceChildren();
    fit();
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(place);
  }

  return {
    draw() {
      for (const data of document.querySelectorAll(".closure-chart > script")) {
        show(data.parentElement, JSON.parse(data.textContent));
      }
    },
    picture(original, format, scale) {
      const figure = arranged(original), { width, height } = figure.layout;
      return Plotly.toImage(figure, { format, scale, width, height });
    },
  };
})();
window.closureCharts.draw();
