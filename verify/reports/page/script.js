const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const one = (id) => document.getElementById(id);
const buttons = all(".counts button");
const results = all(".result");
const words = new Map(
  results.map((result) => {
    const claim = all("h3, .statement, .hypotheses", result.closest("article"));
    return [result, [result, ...claim].map((node) => node.textContent).join(" ").toLowerCase()];
  }),
);
let kind = "";

function filter() {
  const wanted = one("filter").value.toLowerCase().split(/\s+/);
  for (const result of results) {
    const matches = wanted.every((word) => words.get(result).includes(word));
    result.hidden = !matches || (kind !== "" && result.dataset.kind !== kind);
  }
  for (const group of all("article, aside, .topic, section")) {
    group.hidden = !group.querySelector(".result:not([hidden])");
  }
  for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.kind === kind);
  const shown = results.filter((result) => !result.hidden).length;
  one("shown").textContent = `${shown} of ${results.length}`;
  one("nothing").hidden = shown > 0;
}

one("filter").addEventListener("input", filter);
for (const button of buttons) {
  button.addEventListener("click", () => {
    kind = kind === button.dataset.kind ? "" : button.dataset.kind;
    filter();
  });
}

// A link to a claim that the filter hides lifts the filter.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link && one(link.getAttribute("href").slice(1)).hidden) {
    kind = one("filter").value = "";
    filter();
  }
});

one("theme").addEventListener("click", () => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
});

one("theme").hidden = false;
one("search").hidden = results.length < 2;
filter();
