// The slider, the click on a place, and the switches for labels and streets. Python has drawn and worded all the rest.
"use strict";

const element = (id) => document.getElementById(id);
const day = JSON.parse(element("data").textContent);
const slider = element("slider");
const models = (name) => Bokeh.documents.map((plot) => plot.get_model_by_name(name)).filter(Boolean);
const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const PLAY_SECONDS = 30;
const FRAMES_A_SECOND = 20;

function clock(minute) {
  if (!day.clock) return `minute ${Math.round(minute * 10) / 10}`;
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
  places.change.emit();
  for (const line of models("now")) line.location = minute * day.scale;

  const [trucks, couriers] = ["truck", "courier"].map((kind) => counted(out.filter((m) => m.kind === kind).length, kind));
  const delivered = done.filter(Boolean).length - day.depots; // depots are always filled
  element("clock").textContent = clock(minute);
  element("status").textContent = `${trucks} and ${couriers} at work, ${delivered} of ${done.length - day.depots} delivered`;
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
  const cards = numbers.map((number) => {
    const card = document.createElement("div");
    card.append(...element(`place-${number}`).cloneNode(true).childNodes);
    return card;
  });
  element("details").replaceChildren(...(cards.length ? cards : hint));
  element("details").scrollIntoView({ block: "nearest" });
}

function showStreets() {
  const [streets] = models("streets");
  streets.tile_source.url = element("server").value.replace(/\{[xyz]\}/g, (part) => part.toUpperCase()); // as Bokeh needs
  streets.visible = element("streets").checked;
}

function showLabels() {
  models("labels")[0].visible = element("labels").checked;
}

function openList(hash) {
  const list = element(hash.slice(1));
  if (list) list.open = true;
  list?.scrollIntoView();
}

async function start() {
  element("day").hidden = false;
  for (const link of document.querySelectorAll("nav a")) link.onclick = () => openList(link.hash);
  openList(location.hash);
  await Promise.all(day.plots.map((plot) => Bokeh.embed.embed_item(plot)));
  const [{ selected }] = models("places");
  selected.properties.indices.change.connect(() => showPlaces([...selected.indices]));
  slider.oninput = () => (pause(), showMinute());
  element("play").onclick = () => (playing ? pause() : play());
  if (element("streets")) element("streets").onchange = element("server").onchange = showStreets;
  element("labels").onchange = showLabels;
  showLabels();
  showMinute();
}

start();
