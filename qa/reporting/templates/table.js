// Sorts and filters the table of files. Only a page of rows is in the document at a time, which
// keeps ten thousand of them quick. Without this script the whole table is there.
(() => {
  const PAGE = 300;
  const byId = (id) => document.getElementById(id);
  const table = byId("files");
  const body = table.tBodies[0];
  const rows = [...body.rows].map((row) => ({
    row,
    cells: [...row.cells].map((cell) => cell.textContent.trim()),
    rules: row.dataset.rules.split(" "),
  }));
  let limit = PAGE;

  function show() {
    const name = byId("search").value.trim().toLowerCase();
    const [rule, status] = [byId("rule").value, byId("status").value];
    const matching = rows.filter(
      ({ cells, rules }) =>
        cells[0].toLowerCase().includes(name) &&
        (!rule || rules.includes(rule)) &&
        (!status || cells[1] === status),
    );
    const page = document.createDocumentFragment();
    matching.slice(0, limit).forEach(({ row }) => page.append(row));
    body.replaceChildren(page);
    byId("shown").value = `${matching.length.toLocaleString("en")} of ${rows.length.toLocaleString("en")} files`;
    byId("more").hidden = matching.length <= limit;
  }

  function sortBy(heading) {
    const column = heading.cellIndex;
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    const { compare } = new Intl.Collator("en", { numeric: true });
    const number = (text) => parseFloat(text.replaceAll(",", ""));
    const order = heading.classList.contains("number") ? (a, b) => number(a) - number(b) : compare;
    // Empty cells go last, whichever way the column is sorted.
    rows.sort(({ cells: a }, { cells: b }) => !a[column] - !b[column] || sign * order(a[column], b[column]) || 0);
    [...heading.parentNode.cells].forEach((each) => each.removeAttribute("aria-sort"));
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    show();
  }

  for (const heading of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.textContent = heading.textContent;
    button.onclick = () => sortBy(heading);
    heading.replaceChildren(button);
  }
  const showUpTo = (count) => ((limit = count), show());
  byId("filters").hidden = false;
  byId("filters").oninput = () => showUpTo(PAGE);
  byId("filters").onsubmit = () => false;
  byId("more").onclick = () => showUpTo(limit + 5 * PAGE);
  addEventListener("beforeprint", () => showUpTo(Infinity));
  show();
})();
