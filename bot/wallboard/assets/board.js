// Keeps the page as the server last drew it, and says so when it cannot.
import { fit } from "./fit.js";
import { Clock, follow } from "./live.js";
import { drawMap } from "./map.js";
import { switchTheme } from "./theme.js";

const byId = (id) => document.getElementById(id);
const clock = new Clock();
let heardAt;
let stale = "";

// What has to be done to each part once its markup is in place.
const arrange = {
  map() {
    const svg = byId("map").querySelector(".chart");
    document.querySelector("main").classList.toggle("mapless", !svg);
    if (svg) drawMap(svg, JSON.parse(svg.dataset.chart));
  },
  summary() {},
  duty() {},
  stations() {
    // Cards with a unit or two can be narrow; those with a whole company need the width.
    const panel = byId("stations");
    const letters = [...panel.querySelectorAll(".chip[data-unit] span")].map((name) => name.textContent).join("");
    const sparse = letters.length / panel.querySelectorAll(".house").length < 16;
    panel.style.setProperty("--house", sparse ? "10.5em" : "16em");
    fit(panel, 0.6, panel.querySelector("details") ? 1 : 1.8);
  },
  attention: () => fit(byId("attention"), 0.75, 1.15),
};

function replace(part, html) {
  const panel = byId(part);
  const unfolded = panel.querySelector("details")?.open;
  const scrolled = panel.querySelector(".fit")?.scrollTop;
  panel.innerHTML = html;
  if (unfolded) panel.querySelector("details")?.setAttribute("open", "");
  tick();
  arrange[part]();
  // News in the side column is shown from the top, where the most pressing is.
  if (scrolled && part === "stations") panel.querySelector(".fit").scrollTop = scrolled;
}

const twoDigits = (count) => String(count).padStart(2, "0");

function countdown(milliseconds) {
  const seconds = Math.max(0, Math.round(milliseconds / 1000));
  return `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`;
}

// In words, since "14:00" would read as a time of day.
function elapsed(milliseconds) {
  const minutes = Math.max(0, Math.floor(milliseconds / 60000));
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${twoDigits(minutes % 60)}`;
}

function tick() {
  byId("clock").textContent = clock.time();
  byId("date").textContent = clock.date();
  for (const timer of document.querySelectorAll("[data-until], [data-since]")) {
    const { until, since } = timer.dataset;
    timer.textContent = until ? countdown(until - clock.now()) : elapsed(clock.now() - since);
  }
}

function report(word, warning = "") {
  document.body.dataset.link = warning ? "lost" : "live";
  byId("link").textContent = word;
  byId("warning").hidden = !warning;
  if (byId("warning").textContent !== warning) byId("warning").textContent = warning;
}

function onFrame(frame) {
  if (frame.edition && frame.edition !== document.body.dataset.edition) return location.reload();
  if (frame.time) clock.set(frame.time);
  heardAt = clock.now();
  stale = frame.stale ?? stale;
  if (stale) report("Stale", `STALE. ${stale} This board may be wrong: confirm by radio.`);
  else report("Live");
  for (const part of Object.keys(arrange)) {
    if (part in frame) replace(part, frame[part]);
  }
  tick();
}

function onLost() {
  report("Disconnected", `NOT LIVE. This is the board as of ${clock.time(heardAt)}. Trying to reconnect.`);
}

function arrangeAll() {
  for (const each of Object.values(arrange)) each();
}

clock.set({ now: Number(document.body.dataset.now), offset: Number(document.body.dataset.offset) });
heardAt = clock.now();
tick();
arrangeAll();
new ResizeObserver(() => requestAnimationFrame(arrangeAll)).observe(document.querySelector("main"));
document.addEventListener("toggle", arrange.stations, true);
byId("theme").addEventListener("click", switchTheme);
setInterval(tick, 500);
byId("no-script").remove();
follow(`board/events${location.search}`, onFrame, onLost);
