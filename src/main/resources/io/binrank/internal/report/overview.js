// Sorts and filters the overview. Only the rows on show are in the document, so that 10,000 stay quick.
(() => {
  const table = document.getElementById("overview");
  if (!table) return;
  const body = table.tBodies[0];
  const heads = [...table.tHead.rows[0].cells];
  const filter = document.getElementById("filter");
  const more = document.getElementById("more");
  const step = Number(table.dataset.step);
  const collator = new Intl.Collator(undefined, { numeric: true });
  const rows = [...body.children].map((element) => {
    const cells = [...element.children];
    return {
      element,
      text: cells.map((cell) => cell.textContent).join(" ").toLowerCase(),
      keys: cells.map((cell) => (cell.dataset.k ? Number(cell.dataset.k) : cell.textContent)),
    };
  });
  let limit = step;

  function show() {
    const words = filter.value.toLowerCase().split(/\s+/);
    const matching = rows.filter((row) => words.every((word) => row.text.includes(word)));
    const shown = matching.slice(0, limit).map((row) => row.element);
    shown.forEach((element) => (element.hidden = false));
    body.replaceChildren(...shown);
    document.getElementById("shown").textContent = `${shown.length} of ${matching.length} shown`;
    more.hidden = shown.length === matching.length;
  }

  heads.forEach((head, column) =>
    head.addEventListener("click", () => {
      const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      heads.forEach((other) => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
      rows.sort((a, b) => sign * compare(a.keys[column], b.keys[column]));
      show();
    }),
  );
  filter.addEventListener("input", () => {
    limit = step;
    show();
  });
  more.addEventListener("click", () => {
    limit += 4 * step;
    show();
  });
  show();
})();
