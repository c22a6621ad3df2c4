// Draws the map at the size it is shown, so that its text is as legible on a phone as on a wall.
import { around, between, bow, distance, districts, gapBetween, project, spread, toward } from "./geometry.js";

const LINE = 1.15; // em
// A station's share of the map is a square so many em across: its "room". Less room, less is written.
const ROOM_FOR_NAMES = 6.5;
const ROOM_FOR_NUMBERS = 3.4;

function add(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

const outline = (points) => points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

export function drawMap(svg, chart) {
  svg.replaceChildren();
  const { width, height } = svg.getBoundingClientRect();
  if (!width || !height) return;
  svg.style.fontSize = "";
  const usual = parseFloat(getComputedStyle(svg).fontSize);
  const room = Math.sqrt((width * height) / chart.pins.length) / usual;
  const em = Math.max(11, usual * Math.min(1.1, 0.5 + room * 0.065));
  svg.style.fontSize = `${em}px`;
  const margin = Math.min(3, Math.max(1.4, room * 0.3)) * em;
  const pins = place(chart, { width, height, em, room, margin });

  districts(pins, margin - 2).forEach((district, at) => {
    add(svg, "polygon", { class: `district ${pins[at].look}`, points: outline(district) });
  });
  for (const pin of pins.filter((each) => !each.numbered)) drawPin(svg, pin, em);
  const paths = chart.arrows.map((arrow, at) => drawArrow(svg, arrow, chart.arrows.slice(0, at), pins, em));
  for (const pin of pins.filter((each) => each.numbered)) drawPin(svg, pin, em);
  const markers = pins.filter((pin) => pin.numbered).map(({ x, y, r }) => ({ x, y, w: 2 * r, h: 2 * r }));
  const shafts = paths.flat().map((point) => ({ ...point, w: em * 0.4, h: em * 0.4 }));

  // Arrows and gaps choose their spots before plain names do. A label with no free spot is left out: the lists say it too.
  const label = labeller(svg, { width, height, em }, markers, shafts);
  const notable = pins.filter((pin) => pin.lacks.length || pin.incident);
  chart.arrows.forEach((arrow, at) => {
    label([["unit", arrow.label]], "", [0.3, 0.7].flatMap((gap) => [20, 14, 26, 8].map((step) => ({ ...paths[at][step], r: em * gap }))));
  });
  for (const pin of notable) labelPin(label, pin, room);
  for (const pin of pins.filter((each) => each.numbered && !notable.includes(each))) labelPin(label, pin, room);
}

// Where there is no room for every number, a station with nothing to report is a dot.
function place(chart, { width, height, em, room, margin }) {
  const linked = (one, other) => chart.arrows.some(({ origin, to }) => [origin, to].every((id) => id === one.id || id === other.id));
  const pins = project(chart.pins, width, height, margin);
  for (const pin of pins) {
    const notable = pin.lacks.length || pin.incident || chart.arrows.some(({ origin, to }) => pin.id === origin || pin.id === to);
    pin.numbered = Boolean(room > ROOM_FOR_NUMBERS || notable);
    pin.body = em * (pin.numbered ? (room > ROOM_FOR_NAMES ? 1 : 0.9) + (pin.id.length > 2 ? 0.15 : 0) : Math.min(0.25, room * 0.08));
    pin.r = pin.body * (pin.incident ? 1.6 : pin.lacks.length ? 1.25 : 1);
  }
  const gap = (one, other) => (one.numbered && other.numbered ? em * (linked(one, other) ? 2.4 : room > ROOM_FOR_NAMES ? 1.9 : 0.25) : 1);
  spread(pins, width, height, gap);
  return pins;
}

// Shape says what colour says: round is covered, square has no engine, a diamond lacks something else.
function drawPin(svg, pin, em) {
  const { x, y, body, look } = pin;
  const group = add(svg, "g", { class: pin.numbered ? "marker" : "dot", "data-station": pin.id });
  add(group, "title", {}, `Station ${pin.id} ${pin.name}`);
  if (pin.incident) add(group, "circle", { class: "ring", cx: x, cy: y, r: pin.r - em * 0.1 });
  const shape = { class: `pin ${look}` };
  if (look === "empty") add(group, "rect", { ...shape, x: x - body, y: y - body, width: 2 * body, height: 2 * body, rx: body / 5 });
  else if (look === "short") add(group, "polygon", { ...shape, points: outline(around(pin, body * 1.25, 4)) });
  else add(group, "circle", { ...shape, cx: x, cy: y, r: body });
  if (!pin.numbered) return;
  const number = add(group, "text", { class: `number ${look}`, x, y }, pin.id.slice(0, 4));
  number.style.fontSize = `${em * Math.min(1, (1.6 * body) / number.getComputedTextLength())}px`;
}

function drawArrow(svg, arrow, earlier, pins, em) {
  const [from, to] = [arrow.origin, arrow.to].map((id) => pins.find((pin) => pin.id === id));
  const twins = earlier.filter((other) => other.origin === arrow.origin && other.to === arrow.to).length;
  const crossed = (path) => pins.filter((pin) => pin.numbered && path.some((point) => distance(pin, point) < pin.r)).length;
  const bends = twins ? [0.2 + 0.3 * twins] : [0.2, -0.2, 0.4, -0.4];
  const [path] = bends.map((bend) => bow(from, to, bend)).sort((a, b) => crossed(a) - crossed(b));
  const tip = path[path.length - 1];
  const shaft = path.filter((point, at) => at === 0 || distance(point, tip) > em * 0.7);
  const base = toward(tip, shaft[shaft.length - 1], em * 0.9);
  const [dx, dy] = [(tip.y - base.y) / 2, (base.x - tip.x) / 2];
  const group = add(svg, "g", { class: `arrow ${arrow.look}`, "data-from": arrow.origin, "data-to": arrow.to });
  add(group, "polyline", { class: "shaft", points: outline(shaft) });
  add(group, "polygon", { class: "head", points: outline([tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy }]) });
  return path;
}

function labelPin(label, pin, room) {
  const name = pin.name && pin.name.length <= 24 && room > ROOM_FOR_NAMES ? [["name", pin.name]] : [];
  const lacks = room > ROOM_FOR_NUMBERS ? pin.lacks.map((service) => ["flag", `NO ${service.toUpperCase()}`]) : [];
  const flags = [...(pin.incident ? [["fire", "INCIDENT"]] : []), ...lacks];
  const choices = [[...name, ...flags], flags, flags.slice(0, 1)];
  choices.some((lines) => lines.length && label(lines, pin.look, [pin]));
}

// Gives a function that writes lines beside the first anchor with a free side, and says whether there was one.
function labeller(svg, { width, height, em }, pins, shafts) {
  const taken = [...pins, ...shafts];
  const sides = [[0, 1], [1, 0], [-1, 0], [0, -1], [0.5, 1], [-0.5, 1], [0.5, -1], [-0.5, -1], [1, 0.7], [-1, 0.7], [1, -0.7], [-1, -0.7]];
  return (lines, look, anchors) => {
    const group = add(svg, "g", { class: `label ${look}` });
    const texts = lines.map(([kind, words]) => add(group, "text", { class: kind }, words));
    const w = Math.max(...texts.map((text) => text.getComputedTextLength())) + 4;
    const h = lines.length * LINE * em + 2;
    const inFrame = (box) => ({ ...box, x: between(w / 2, box.x, width - w / 2), y: between(h / 2, box.y, height - h / 2) });
    const free = anchors
      .flatMap(({ x, y, r }) => sides.map(([dx, dy]) => ({ x: x + dx * (r + w / 2 + 1), y: y + dy * (r + h / 2 + 1), w, h })))
      .map(inFrame)
      .filter((box) => taken.every((other) => gapBetween(box, other) >= 0));
    // A pin's label must not be mistaken for another pin's. An arrow's is told by its colour.
    const own = pins.find((pin) => distance(anchors[0], pin) === 0);
    const apart = (box, other, gap) => other === own || (gapBetween(box, other) > gap && distance(box, other) > distance(box, own));
    const clearBy = (gap) => free.find((box) => pins.every((other) => apart(box, other, gap)));
    const spot = own ? (clearBy(em * 0.8) ?? clearBy(em * 0.3)) : free[0];
    if (!spot) {
      group.remove();
      return false;
    }
    taken.push(spot);
    texts.forEach((text, at) => {
      text.setAttribute("x", spot.x);
      text.setAttribute("y", spot.y + (at - (lines.length - 1) / 2) * LINE * em);
    });
    return true;
  };
}
