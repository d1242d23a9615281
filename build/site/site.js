// Markdig wraps each equation in \( \) or \[ \].
for (const equation of window.katex ? document.querySelectorAll(".math") : []) {
  const displayMode = equation.tagName === "DIV";
  katex.render(equation.textContent.trim().slice(2, -2), equation, { displayMode, throwOnError: false });
}

// What is wider than the page scrolls by itself, and says so, since a phone shows no scroll bar.
for (const wide of document.querySelectorAll("main table, main div.math")) {
  const [hint, frame] = ["scroll-hint", "scrolls"].map(className =>
    Object.assign(document.createElement("div"), { className }));
  hint.textContent = "scroll sideways →";
  wide.before(hint, frame);
  frame.append(wide);
  const update = () => (hint.hidden = frame.scrollWidth <= frame.clientWidth + 1);
  update();
  new ResizeObserver(update).observe(frame);
  document.fonts.ready.then(update);
}
