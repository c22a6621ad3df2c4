// The channels and their posts, as one person would see them in Slack.
import { button, byId, element } from "./dom.js";

export class Chat {
  posts = [];
  #read = new Map(); // the newest post that has been on show, by room
  #shown = "";

  // `page` has the workspace, the clock and the seat, and does what the visitor asks: sit(), act().
  constructor(page) {
    this.page = page;
  }

  forget() {
    this.#read.clear();
  }

  draw() {
    const { handle, room } = this.page.seat;
    const visible = this.posts.filter((post) => !post.only_for || post.only_for === handle);
    const here = visible.filter((post) => post.room === room);
    const newest = here.at(-1)?.id ?? 0;
    this.#read.set(room, Math.max(newest, this.#read.get(room) ?? 0));
    this.#drawRooms(visible);

    const list = byId("posts");
    const tops = here.filter((post) => !here.some((other) => other.id === post.parent));
    list.replaceChildren(...tops.map((post) => this.#post(post, here)));
    if (!here.length) list.append(element("li", { className: "nothing" }, "Nothing here yet."));
    if (this.#shown !== `${room} ${newest}`) this.#reveal(list, newest);
    this.#shown = `${room} ${newest}`;
  }

  // The end of the newest post, unless that would hide its first line.
  #reveal(list, id) {
    const post = list.querySelector(`#post-${id}`);
    if (!post) return;
    const top = post.getBoundingClientRect().top - list.getBoundingClientRect().top + list.scrollTop;
    list.scrollTop = Math.min(top, top + post.offsetHeight + 16 - list.clientHeight);
  }

  #drawRooms(visible) {
    const { workspace, seat } = this.page;
    const busy = visible.map((post) => post.room).filter((room) => room.startsWith("#"));
    const own = workspace.people[seat.handle]?.room;
    const rooms = new Set([...workspace.channels, `@${seat.handle}`, own, ...busy.reverse(), seat.room].filter(Boolean));
    const fixed = workspace.channels.length + 1;
    const stations = [...rooms].slice(fixed).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const tabs = [...[...rooms].slice(0, fixed), ...stations].map((room) => {
      const unread = visible.filter((post) => post.room === room && !post.author && post.id > (this.#read.get(room) ?? 0));
      const loud = unread.some((post) => post.loud);
      const tab = button(room.startsWith("@") ? "Direct" : room, () => this.page.sit({ room }));
      tab.dataset.room = room;
      tab.setAttribute("aria-current", room === seat.room);
      if (unread.length) tab.append(element("b", { className: loud ? "loud" : "" }, `${unread.length}${loud ? "!" : ""}`));
      return tab;
    });
    byId("rooms").replaceChildren(...tabs);
    const current = byId("rooms").querySelector("[aria-current=true]");
    byId("rooms").scrollLeft = current.offsetLeft + current.offsetWidth + 16 - byId("rooms").clientWidth;
  }

  #post(post, here) {
    const { workspace, clock } = this.page;
    const name = post.author ? (workspace.people[post.author]?.name ?? "A stranger") : "watchdesk";
    const tag = (className, words) => element("span", { className }, words);
    const thread = post.parent ?? undefined;
    const press = ({ value, form }) => this.page.act("press", { text: value, form, thread });
    const buttons = post.buttons.map((each) => button(each.label, () => press(each), each.style));
    if (post.request && !post.parent) buttons.push(button("Reply in thread", () => this.page.sit({ thread: post.id }), "link"));
    const replies = here.filter((reply) => reply.parent === post.id).map((reply) => this.#post(reply, []));
    const [first, ...rest] = post.text.split("\n");
    const looks = ["post", post.author && "typed", post.loud && "loud", post.only_for && "private", post.refused && "refused"];
    return element(
      "li",
      { id: `post-${post.id}`, className: looks.filter(Boolean).join(" ") },
      element(
        "p",
        { className: "byline" },
        element("b", {}, name),
        element("time", {}, clock.time(post.at)),
        post.loud && tag("alarm", post.room.startsWith("#") ? "Loud: @channel" : "Loud"),
        post.only_for && !post.author && tag("", "Only visible to you"),
        post.edited && tag("edited", "(edited)"),
      ),
      element("p", { className: "first" }, first),
      rest.length && element("p", { className: "rest" }, rest.join("\n")),
      buttons.length && element("p", { className: "buttons" }, ...buttons),
      replies.length && element("ol", { className: "thread" }, ...replies),
    );
  }
}
