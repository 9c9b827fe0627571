// The page reads without this. It adds the filters, and saves tables that the page holds packed.
for (const section of document.querySelectorAll(".filtered")) {
  const form = section.querySelector("form");
  const rows = [...section.querySelectorAll("tbody tr")];
  const filter = () => {
    const words = form.elements.text.value.toLowerCase().split(/\s+/).filter(Boolean);
    const chosen = [...form.querySelectorAll("select")].filter((menu) => menu.value);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word))
        || chosen.some((menu) => row.dataset[menu.name] !== menu.value);
    }
    const isFiltered = words.length + chosen.length > 0;
    for (const group of section.querySelectorAll(".group")) {
      group.hidden = !group.querySelector("tbody tr:not([hidden])");
      group.open = isFiltered;
    }
    const shown = rows.filter((row) => !row.hidden).length;
    form.querySelector("output").textContent = isFiltered ? `${shown} of ${rows.length} rows` : "";
  };
  form.hidden = false;
  form.addEventListener("input", filter);
  form.addEventListener("change", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setTimeout(() => (filter(), reveal())));
}

function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target) return;
  if (target.closest("[hidden]")) return target.closest(".filtered").querySelector("form").reset();
  for (let at = target; at; at = at.parentElement) if (at.tagName === "DETAILS") at.open = true;
  target.scrollIntoView();
}
addEventListener("hashchange", reveal);
reveal();

for (const link of document.querySelectorAll("a[data-gzip]")) {
  link.addEventListener("click", async (event) => {
    if (link.href.startsWith("blob:") || !window.DecompressionStream) return;
    event.preventDefault();
    const bytes = Uint8Array.from(atob(link.dataset.gzip), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    link.href = URL.createObjectURL(await new Response(stream).blob());
    link.click();
  });
}
