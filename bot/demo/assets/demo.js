// Joins the page's parts. All that is true lives on the server; the page only knows who you are and where you look.
import { Clock, follow } from "/board/assets/live.js";
import "/board/assets/theme.js";
import { Chat } from "./chat.js";
import { byId } from "./dom.js";
import { openForm } from "./form.js";
import { offerPaste } from "./paste.js";

const STOPPED = "The demo has stopped. Start it again with: watchdesk demo";
const workspace = JSON.parse(document.body.dataset.workspace);
const page = { workspace, clock: new Clock(), seat: { handle: workspace.handle, room: workspace.channels[0] }, sit, act };
const chat = new Chat(page);

function sit(change) {
  const seat = Object.assign(page.seat, { thread: null }, change);
  if (seat.room.startsWith("@")) seat.room = `@${seat.handle}`;
  const request = chat.posts.find((post) => post.id === seat.thread)?.request;
  byId("who").value = seat.handle;
  byId("replying").hidden = !request;
  byId("replying").firstChild.textContent = `In the thread of request ${request}.`;
  byId("text").placeholder = request ? "approve, deny and why, or modify" : "Type a command, such as /board";
  if (request) byId("text").focus();
  chat.draw();
}

async function act(does, details = {}) {
  const body = JSON.stringify({ does, ...page.seat, ...details });
  const response = await fetch("/demo/act", { method: "POST", body }).catch(() => null);
  warn(response ? (response.ok ? "" : `That did not go through. ${await response.text()}`) : STOPPED);
  if (!response?.ok) return null;
  const result = await response.json();
  if (result.seat) sit(result.seat);
  if (result.form) openForm(result.form, (values) => act("submit", { form: result.form.id, values }));
  return result;
}

function warn(words) {
  Object.assign(byId("warning"), { textContent: words, hidden: !words });
}

function drawGuide(step) {
  const card = byId("step");
  card.hidden = !step;
  byId("finished").hidden = Boolean(step);
  if (!step) return;
  card.querySelector(".progress").textContent = `Step ${step.number} of ${step.of}`;
  card.querySelector("h2").textContent = step.title;
  card.querySelector(".comment").textContent = step.comment;
  card.querySelector("pre").textContent = step.commands.join("\n");
  Object.assign(card.querySelector("button"), { textContent: step.button, onclick: () => act("step", { step: step.number }) });
}

function tick() {
  if (page.clock.offset !== undefined) byId("clock").textContent = page.clock.time();
}

function onFrame(frame) {
  if (byId("warning").textContent === STOPPED) location.reload(); // a new run has a new board
  if (frame.time) page.clock.set(frame.time);
  if ("guide" in frame) drawGuide(frame.guide);
  if ("morning" in frame) Object.assign(byId("morning"), { textContent: frame.morning, hidden: !frame.morning });
  if (frame.posts) {
    if (!frame.posts.length) chat.forget();
    chat.posts = frame.posts;
    chat.draw();
  }
  tick();
}

byId("composer").onsubmit = async (event) => {
  event.preventDefault();
  const text = byId("text").value.trim();
  byId("text").value = "";
  if (text && !(await act("type", { text }))) byId("text").value = text;
};
byId("who").onchange = () => sit({ handle: byId("who").value, thread: page.seat.room.startsWith("#") ? page.seat.thread : null });
byId("replying").querySelector("button").onclick = () => sit({});
byId("morning").onclick = () => act("morning");
byId("restart").onclick = () => act("restart").then(() => sit({ handle: workspace.handle, room: workspace.channels[0] }));
for (const jump of document.querySelectorAll("[data-minutes]")) {
  jump.onclick = () => act("jump", { minutes: Number(jump.dataset.minutes) });
}
for (const tab of byId("panes").children) {
  tab.onclick = () => (document.body.dataset.pane = tab.dataset.pane);
}
offerPaste((mail) => act("paste", { mail }));

sit({});
setInterval(tick, 500);
follow("/demo/events", onFrame, () => warn(STOPPED));
