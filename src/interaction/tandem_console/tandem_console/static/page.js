// The page: it lays out the panels that the robot announces, and keeps them up to date.

import { draw } from "./markup.js";

const RETRY = 500;
const NOTICE = 6000;

const byId = (id) => document.getElementById(id);
const panels = new Map();
const waiting = new Map();
let socket;
let wantedTab;
let run;
let calls = 0;
let noticeTimer;

/** What a panel's script is given. */
class Panel {
  #feeds = new Map();
  #events = new EventTarget();

  constructor({ name, title, place }) {
    this.name = name;
    this.root = document.createElement("section");
    this.root.className = "panel";
    this.root.dataset.panel = name;
    this.root.ariaLabel = title;
    this.view = this.root.appendChild(document.createElement("div"));
    this.view.className = "view";
    (byId(place) ?? byId("tabs")).append(this.root);
  }

  /** Call an action. Resolves to whether it was done; a refusal is shown to the visitor. */
  call(action, values = {}) {
    if (socket.readyState !== WebSocket.OPEN) {
      notify("not connected, so the robot did not get that");
      return Promise.resolve(false);
    }
    socket.send(JSON.stringify({ id: ++calls, panel: this.name, action, arguments: values }));
    return new Promise((resolve) => waiting.set(calls, resolve));
  }

  /** Hear an entry of the feed, now and when it changes; or "event", "view" or "connected". */
  on(key, hear) {
    this.#events.addEventListener(key, (event) => hear(event.detail));
    if (this.#feeds.has(key)) hear(this.#feeds.get(key));
  }

  notify(text) {
    notify(text);
  }

  announce(key, detail) {
    this.#events.dispatchEvent(new CustomEvent(key, { detail }));
  }

  feed(key, value) {
    this.#feeds.set(key, value);
    this.announce(key, value);
  }

  show(view, badge) {
    this.root.classList.toggle("vacant", !view);
    if (this.tab) {
      this.tab.hidden = !view;
      this.tab.lastChild.textContent = badge;
      showTab();
    }
    if (this.link) {
      this.link.hidden = !view;
      this.link.lastChild.textContent = badge;
      showPage();
    }
    this.guard(() => draw(view, this.view, this));
    this.announce("view");
  }

  async guard(work) {
    try {
      await work();
    } catch (error) {
      console.error(error);
      this.root.dataset.fault = `This panel has failed. ${error}`;
    }
  }
}

function notify(text) {
  const notice = byId("notice");
  notice.textContent = text[0].toUpperCase() + text.slice(1).replace(/([^.?!])$/, "$1.");
  notice.hidePopover();
  notice.showPopover();
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.hidePopover(), NOTICE);
}

function addLabel(list, tag, { title, icon }) {
  const label = byId(list).appendChild(document.createElement(tag));
  const [mark, badge] = ["icon", "badge"].map((className) =>
    Object.assign(document.createElement("span"), { className }),
  );
  mark.dataset.icon = icon;
  mark.ariaHidden = "true";
  label.append(mark, title, badge);
  return label;
}

function addTab(panel, entry) {
  const tab = addLabel("tab-list", "button", entry);
  tab.role = "tab";
  tab.onclick = () => ((wantedTab = panel), showTab());
  panel.root.role = "tabpanel";
  panel.tab = tab;
}

function showTab() {
  const tabbed = [...panels.values()].filter((panel) => panel.tab);
  const chosen = [wantedTab, ...tabbed].find((panel) => panel && !panel.tab.hidden);
  for (const panel of tabbed) {
    panel.root.hidden = panel !== chosen;
    panel.tab.ariaSelected = panel === chosen;
  }
}

function addLink(entry) {
  return Object.assign(addLabel("page-list", "a", entry), { href: `#${entry.name}`, title: entry.title });
}

/** The address names the page, so that a tablet can keep a bookmark of its own. */
function showPage() {
  const paged = [...panels.values()].filter((panel) => panel.link);
  const chosen = paged.find(({ name, link }) => `#${name}` === location.hash && !link.hidden);
  document.body.dataset.page = chosen?.name ?? "";
  byId("page-list").hidden = paged.every(({ link }) => link.hidden);
  byId("page-list").firstChild.ariaCurrent = chosen ? null : "page";
  for (const panel of paged) {
    panel.root.hidden = panel !== chosen;
    panel.link.ariaCurrent = panel === chosen ? "page" : null;
  }
}

function layOut(page) {
  document.title = `${page.robot} · Tandem`;
  byId("robot").textContent = page.robot === "Tandem" ? "" : page.robot;
  addLink({ name: "", title: "Console", icon: "dashboard" });
  for (const entry of page.panels) {
    const panel = new Panel(entry);
    panels.set(entry.name, panel);
    if (panel.root.parentNode.id === "tabs") addTab(panel, entry);
    if (panel.root.parentNode.id === "page") panel.link = Object.assign(addLink(entry), { hidden: true });
    if (entry.styles) {
      const link = document.head.appendChild(document.createElement("link"));
      Object.assign(link, { rel: "stylesheet", href: entry.styles });
    }
    if (entry.script) panel.guard(async () => (await import(`../${entry.script}`)).default(panel));
  }
  showTab();
  showPage();
  addEventListener("hashchange", showPage);
}

const receivers = {
  page({ value }) {
    if (run === undefined) layOut(value);
    else if (run !== value.run) location.reload(); // another robot has taken over the address
    else panels.forEach((panel) => panel.announce("connected"));
    run = value.run;
    document.body.dataset.connected = true;
  },
  view: ({ panel, view, badge }) => panels.get(panel)?.show(view, badge),
  feed: ({ panel, key, value }) => panels.get(panel)?.feed(key, value),
  event: ({ panel, value }) => panels.get(panel)?.announce("event", value),
  reply({ id, error }) {
    if (error) notify(error);
    waiting.get(id)?.(!error);
    waiting.delete(id);
  },
};

function connect() {
  socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));
  socket.onmessage = ({ data }) => JSON.parse(data).forEach((frame) => receivers[frame.kind](frame));
  socket.onclose = async () => {
    document.body.dataset.connected = false;
    waiting.forEach((resolve) => resolve(false));
    waiting.clear();
    // Browsers wait ever longer after a websocket fails, so a plain request knocks first.
    do await new Promise((resolve) => setTimeout(resolve, RETRY));
    while (!(await fetch(location.href, { method: "HEAD" }).catch(() => null))?.ok);
    connect();
  };
}

connect();
