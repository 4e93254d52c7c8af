// The map's slider, the click on a place, and the switches for labels, touch and streets. It follows lists.js.
"use strict";

const day = JSON.parse(element("data").textContent);
const slider = element("slider");
const models = (name) => Bokeh.documents.map((plot) => plot.get_model_by_name(name)).filter(Boolean);
const PLAY_SECONDS = 30;
const FRAMES_A_SECOND = 20;

function clock(minute) {
  if (!day.clock) return `minute ${Math.round(minute * 10) / 10}`;
  if (day.clockChange && minute >= day.clockChange[0]) minute += day.clockChange[1];
  const days = Math.floor(minute / 1440);
  const time = new Date(minute * 60000).toISOString().slice(11, 16);
  return days ? `${time} (${days === 1 ? "next day" : `day ${days + 1}`})` : time;
}

// Where a track is at a minute that lies within it.
function position({ path }, minute) {
  const next = Math.max(path.findIndex(([time]) => time >= minute), 1);
  const [[start, x, y], [end, toX, toY]] = [path[next - 1], path[next]];
  const share = end > start ? (minute - start) / (end - start) : 1;
  return { x: x + share * (toX - x), y: y + share * (toY - y) };
}

function showMinute() {
  const minute = slider.valueAsNumber;
  const [[movers], [places]] = [models("movers"), models("places")];
  const out = day.tracks
    .filter(({ path }) => path[0][0] <= minute && minute <= path.at(-1)[0])
    .map((track) => ({ ...track, ...position(track, minute) }));
  movers.data = Object.fromEntries(movers.columns().map((column) => [column, out.map((mover) => mover[column])]));
  const done = places.get_array("done").map((time) => time <= minute);
  places.set("fill", places.get_array("colour").map((colour, place) => (done[place] ? colour : "white")));
  const isKnown = (time) => time <= minute + 1e-6;
  for (const source of [places, ...models("routes"), ...models("rides")]) {
    const opacity = source.get_array("opacity");
    source.set("alpha", source.get_array("known").map((time, row) => (isKnown(time) ? opacity[row] : 0)));
    source.change.emit();
  }
  for (const line of models("now")) line.location = minute * day.scale;

  const [trucks, couriers] = ["truck", "courier"].map((kind) => counted(out.filter((m) => m.kind === kind).length, kind));
  const delivered = done.filter(Boolean).length - day.depots; // depots are always filled
  element("clock").textContent = clock(minute);
  const unknown = places.get_array("known").filter((time) => !isKnown(time)).length;
  const toCome = unknown ? `, ${unknown} not yet known` : "";
  element("status").textContent = `${trucks} and ${couriers} at work, ${delivered} of ${done.length - day.depots} delivered${toCome}`;
}

let playing = 0;
function play() {
  const [first, last] = [Number(slider.min), Number(slider.max)];
  let minute = slider.valueAsNumber < last ? slider.valueAsNumber : first;
  element("play").textContent = "Pause";
  playing = setInterval(() => {
    minute += (last - first) / PLAY_SECONDS / FRAMES_A_SECOND;
    slider.value = minute;
    showMinute();
    if (minute >= last) pause();
  }, 1000 / FRAMES_A_SECOND);
}

function pause() {
  clearInterval(playing);
  playing = 0;
  element("play").textContent = "Play";
}

const hint = [...element("details").childNodes];
function showPlaces(numbers) {
  element("details").replaceChildren(...(numbers.length ? numbers.map(card) : hint));
  element("details").scrollIntoView({ block: "nearest" });
}

// OpenStreetMap's tile policy asks for a Referer, which only a page from a web server sends.
function lacksReferer(server) {
  const host = (address) => `.${address.split("/")[2]}`.toLowerCase();
  return !/^https?:$/.test(location.protocol) && host(server).endsWith(host(element("server").defaultValue));
}

// The policy also forbids prefetching. Bokeh would fetch the next level of zoom, and a border around the view.
function fetchOnlyTilesInView(streets) {
  const [view, source] = [Bokeh.index.get_one(streets), streets.tile_source];
  const tilesIn = source.get_tiles_by_extent.bind(source);
  source.get_tiles_by_extent = (extent, level) => tilesIn(extent, level, 0);
  view._prefetch_tiles = () => {};
}

let tileWatch = 0;
function showStreets() {
  const [[streets], server] = [models("streets"), element("server").value.trim()];
  const [wanted, refused] = [element("streets").checked, lacksReferer(server)];
  streets.visible = wanted && !refused;
  // Bokeh needs the placeholders in upper case.
  streets.tile_source.url = streets.visible ? server.replace(/\{[xyz]\}/g, (part) => part.toUpperCase()) : "data:,";
  element("credit").hidden = !streets.visible;
  element("needs-referer").hidden = !(wanted && refused);
  element("no-tiles").hidden = true;
  clearInterval(tileWatch);
  if (!streets.visible) return;
  tileWatch = setInterval(() => {
    const tiles = [...streets.tile_source.tiles.values()];
    element("no-tiles").hidden = tiles.some((tile) => tile.loaded) || !tiles.some((tile) => tile.finished);
  }, 500);
}

// On a touch screen, a finger scrolls the page until the reader gives it to the map. A tap on a place always works.
function setGestures() {
  const { toolbar } = models("places")[0].document.roots()[0];
  for (const tool of toolbar.tools) {
    if (["PanTool", "WheelZoomTool"].includes(tool.type)) tool.active = element("gestures").checked;
  }
}

function showLabels() {
  models("labels")[0].visible = element("labels").checked;
}

async function start() {
  element("day").hidden = false;
  openList(location.hash);
  await Promise.all(day.plots.map((plot) => Bokeh.embed.embed_item(plot)));
  const [{ selected }] = models("places");
  selected.properties.indices.change.connect(() => showPlaces([...selected.indices]));
  slider.oninput = () => (pause(), showMinute());
  element("play").onclick = () => (playing ? pause() : play());
  if (element("streets")) {
    fetchOnlyTilesInView(models("streets")[0]);
    element("streets").onchange = element("server").onchange = showStreets;
  }
  if (matchMedia("(pointer: coarse)").matches) {
    element("gestures").parentElement.hidden = false;
    element("gestures").onchange = setGestures;
    setGestures();
  }
  element("labels").onchange = showLabels;
  showLabels();
  showMinute();
}

start();
