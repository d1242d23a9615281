// Markdig wraps each equation in \( \) or \[ \].
for (const equation of document.querySelectorAll(".math")) {
  const displayMode = equation.tagName === "DIV";
  katex.render(equation.textContent.trim().slice(2, -2), equation, { displayMode, throwOnError: false });
}
