// Lists the sections that match the words in the page's address. The build writes `sections`.
const query = new URLSearchParams(location.search).get("q")?.trim() ?? "";
const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

function matches() {
  if (!window.MiniSearch) {
    const holds = section => `${section.title} ${section.text}`.toLowerCase().includes(query.toLowerCase());
    return sections.filter(holds).map(section => ({ ...section, terms: [query] }));
  }
  const processTerm = term => term.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const index = new MiniSearch({ fields: ["title", "text"], storeFields: ["title", "text"], processTerm });
  index.addAll(sections);
  return index.search(query, { boost: { title: 3 }, combineWith: "AND", prefix: true, fuzzy: 0.1 });
}

const found = document.getElementById("found"), results = query ? matches() : [];
document.querySelector("[name=q]").value = query;
add(found, "p", { textContent: results.length ? `The best matches for "${query}":` : `Nothing matches "${query}".` });
for (const { id, title, text, terms } of results.slice(0, 30)) {
  const start = Math.max(0, text.toLowerCase().indexOf(terms[0].toLowerCase()) - 60), entry = add(found, "p");
  add(entry, "a", { href: id, textContent: title });
  add(entry, "br");
  entry.append(`${start > 0 ? "…" : ""}${text.slice(start, start + 220)}…`);
}
