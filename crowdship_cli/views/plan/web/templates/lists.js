// What the lists gain from a script: the search, ticks that are remembered, links to the phone's own maps, and printing.
"use strict";

const element = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const MOST_FOUND = 5;

// A copy of a place's item in the lists.
function card(place) {
  const copy = document.createElement("div");
  copy.append(...element(`place-${place}`).cloneNode(true).childNodes);
  return copy;
}

function openList(hash) {
  const target = element(hash.slice(1));
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView();
}

// Case and accents do not count, nor do the spaces within a phone number.
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/(\d)[ -](?=\d)/g, "$1").toLowerCase().trim();

function find(orders) {
  const query = folded(element("find").value);
  const words = query.split(/\s+/);
  const matches = query ? orders.filter(({ text }) => words.every((word) => text.includes(word))) : [];
  matches.sort((a, b) => (b.label === query) - (a.label === query));
  const remark = document.createElement("p");
  if (query && !matches.length) remark.textContent = "No order matches.";
  if (matches.length > MOST_FOUND) remark.textContent = `The first ${MOST_FOUND} of ${counted(matches.length, "order")}:`;
  element("found").replaceChildren(remark, ...matches.slice(0, MOST_FOUND).map(({ place }) => card(place)));
}

function offerSearch() {
  const orders = all("#orders [data-place]").map((row) => {
    const label = folded(row.querySelector("a").textContent);
    return { place: row.dataset.place, label, text: `${label} ${folded(row.dataset.about)}` };
  });
  element("find").hidden = false;
  element("find").oninput = () => find(orders);
}

function rememberTicks(list) {
  const [boxes, clear] = [all("input", list), list.querySelector("button")];
  const store = () => {
    const ticks = boxes.map((box) => Number(box.checked)).join("");
    clear.hidden = !ticks.includes("1");
    try {
      clear.hidden ? localStorage.removeItem(list.dataset.key) : localStorage.setItem(list.dataset.key, ticks);
    } catch {} // where the browser allows no storage, ticks last until a reload
  };
  try {
    const ticks = localStorage.getItem(list.dataset.key) ?? "";
    boxes.forEach((box, index) => (box.checked = ticks[index] === "1"));
    clear.hidden = !ticks.includes("1");
    list.open = ticks.includes("1") && ticks.includes("0");
  } catch {}
  list.onchange = store;
  clear.onclick = () => (boxes.forEach((box) => (box.checked = false)), store());
}

// Android opens geo: links in the maps that its owner chose. An iPhone does not know them, but has Apple's.
function usePhonesMaps(link) {
  const query = new URL(link.href).searchParams.get("query");
  const isPosition = /^-?[\d.]+,-?[\d.]+$/.test(query);
  const search = isPosition ? query : encodeURIComponent(query);
  if (/Android/.test(navigator.userAgent)) {
    link.href = `geo:${isPosition ? query : "0,0"}?q=${search}`; // without the query, Android sets no pin
    link.removeAttribute("target");
  } else if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) {
    link.href = `https://maps.apple.com/?${isPosition ? `ll=${query}&` : ""}q=${search}`;
  }
}

const openedToPrint = [];
onbeforeprint = () => {
  openedToPrint.push(...all("details:not([open])"));
  for (const list of openedToPrint) list.open = true;
};
onafterprint = () => {
  for (const list of openedToPrint.splice(0)) list.open = false;
};

offerSearch();
all(".loading").forEach(rememberTicks);
all(".to-map").forEach(usePhonesMaps);
for (const link of all('a[href^="#"]')) link.onclick = () => openList(link.hash);
