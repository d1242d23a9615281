// Lists the sections that match the words in the page's address. The build writes `sections`.
const query = new URLSearchParams(location.search).get("q")?.trim() ?? "";
const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

function matches() {
  if (!window.MiniSearch) {
    const holds = section => `${section.title} ${section.text}`.toLowerCase().includes(query.toLowerCase());
    return sections.filter(holds).map(section => ({ ...section, terms: [query] }));
  }
  const fillers = new Set("a an and are can do does for how i in is it mean means my of the to what why with".split(" "));
  const plain = term => term.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const processTerm = term => (fillers.has(plain(term)) ? null : plain(term));
  const index = new MiniSearch({ fields: ["title", "text"], storeFields: ["title", "text"], processTerm });
  index.addAll(sections);

  // The manual comes first, and most of all where it brings in an abbreviation.
  const boostDocument = (id, term, { text }) =>
    id.startsWith("docs/") ? (text.includes(`(${term.toUpperCase()})`) ? 10 : 1.5) : 1;
  return index.search(query, { boost: { title: 3 }, boostDocument, prefix: true, fuzzy: 0.1 });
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
