// A form with data-filters="ID" filters that table's body rows. The control named "search" looks in a row's text.
// Any other control NAME keeps the rows whose data-NAME holds its value, among values separated by "|".
for (const form of document.querySelectorAll("form[data-filters]")) {
  const rows = [...document.querySelectorAll(`#${form.dataset.filters} > tbody > tr:not(.heading)`)];
  const texts = rows.map((row) => row.textContent.toLowerCase());
  const apply = () => {
    const chosen = [...new FormData(form)].filter(([, value]) => value.trim());
    rows.forEach((row, index) => {
      row.hidden = !chosen.every(([name, value]) =>
        name === "search"
          ? value.toLowerCase().split(/\s+/).every((word) => texts[index].includes(word))
          : (row.dataset[name] ?? "").split("|").includes(value));
    });
    const count = form.querySelector("output");
    if (count) count.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
  };
  form.addEventListener("input", apply);
  form.addEventListener("submit", (event) => event.preventDefault());
  // A link with data-filter="class=FAST D&gaps=yes" sets the controls.
  for (const link of document.querySelectorAll(`a[data-filter][data-table="${form.dataset.filters}"]`)) {
    link.addEventListener("click", () => {
      const wanted = new URLSearchParams(link.dataset.filter);
      for (const control of form.querySelectorAll("[name]")) {
        if (control.type === "checkbox") control.checked = wanted.has(control.name);
        else control.value = wanted.get(control.name) ?? control.options?.[0].value ?? "";
      }
      apply();
    });
  }
  apply();
}

// Paper cannot be unfolded.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details.printed:not([open])")];
  unfolded.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => unfolded.forEach((details) => (details.open = false)));
