// Plane geometry for the map. Points are {x, y} in pixels; a pin also has a radius, r.
const STRETCH = 1.45;

export const between = (least, value, most) => Math.min(Math.max(value, least), most);
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

export function toward(from, to, length) {
  const share = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function around(centre, radius, count) {
  return Array.from({ length: count }, (_, at) => {
    const angle = (2 * Math.PI * at) / count;
    return { x: centre.x + radius * Math.sin(angle), y: centre.y + radius * Math.cos(angle) };
  });
}

// Scales the points to fill the frame, north up. One direction may stretch a little, since room reads better than scale.
export function project(points, width, height, margin) {
  const extent = (values) => [Math.min(...values), Math.max(...values)];
  const [west, east] = extent(points.map((point) => point.x));
  const [north, south] = extent(points.map((point) => point.y));
  const [across, down] = [(width - 2 * margin) / (east - west), (height - 2 * margin) / (south - north)];
  const most = Math.min(across, down) * STRETCH;
  return points.map((point) => ({
    ...point,
    x: width / 2 + (point.x - (west + east) / 2) * Math.min(across, most),
    y: height / 2 + (point.y - (north + south) / 2) * Math.min(down, most),
  }));
}

// Nudges pins apart until none is nearer to another than `gap` allows.
export function spread(pins, width, height, gap) {
  for (let round = 0, crowded = true; crowded && round < 120; round++) {
    crowded = false;
    pins.forEach((one, at) => {
      for (const other of pins.slice(at + 1)) {
        const lacking = one.r + other.r + gap(one, other) - distance(one, other);
        if (lacking < 0.25) continue;
        crowded = true;
        if (distance(one, other) < 0.01) Object.assign(other, { x: other.x + Math.cos(at), y: other.y + Math.sin(at) });
        const moved = toward(one, other, -lacking / 2);
        Object.assign(other, toward(other, one, -lacking / 2));
        Object.assign(one, moved);
      }
    });
    for (const pin of pins) {
      pin.x = between(pin.r, pin.x, width - pin.r);
      pin.y = between(pin.r, pin.y, height - pin.r);
    }
  }
}

// The part of a convex polygon where `side` is not positive.
function clip(polygon, side) {
  return polygon.flatMap((from, at) => {
    const to = polygon[(at + 1) % polygon.length];
    const [a, b] = [side(from), side(to)];
    const crossing = a * b < 0 ? [toward(from, to, (distance(from, to) * a) / (a - b))] : [];
    return a <= 0 ? [from, ...crossing] : crossing;
  });
}

// For each pin, the ground that is nearer to it than to any other, out to `margin` beyond the outermost pins.
export function districts(pins, margin) {
  const nearest = pins.map((pin) => Math.min(...pins.filter((other) => other !== pin).map((o) => distance(pin, o))));
  const typical = [...nearest].sort((a, b) => a - b)[Math.floor(pins.length / 2)];
  const borders = around({ x: 0, y: 0 }, 1, 72).map((way) => {
    const along = (point) => point.x * way.x + point.y * way.y;
    const furthest = Math.max(...pins.map(along)) + margin;
    return (point) => along(point) - furthest;
  });
  return pins.map((pin, at) => {
    const halfways = pins
      .filter((other) => other !== pin)
      .map((other) => (point) => (point.x - (pin.x + other.x) / 2) * (other.x - pin.x) + (point.y - (pin.y + other.y) / 2) * (other.y - pin.y));
    return [...halfways, ...borders].reduce(clip, around(pin, Math.max(4 * typical, nearest[at]), 36));
  });
}

// Points along a bow from the edge of one pin to the edge of another.
export function bow(from, to, bend) {
  const control = { x: (from.x + to.x) / 2 - (to.y - from.y) * bend, y: (from.y + to.y) / 2 + (to.x - from.x) * bend };
  const [start, end] = [toward(from, control, from.r + 2), toward(to, control, to.r + 3)];
  return Array.from({ length: 41 }, (_, step) => {
    const t = step / 40;
    const mix = (axis) => (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
    return { x: mix("x"), y: mix("y") };
  });
}

// Boxes are {x, y, w, h}, by their centres.
export const gapBetween = (a, b) => Math.max(Math.abs(a.x - b.x) - (a.w + b.w) / 2, Math.abs(a.y - b.y) - (a.h + b.h) / 2);
