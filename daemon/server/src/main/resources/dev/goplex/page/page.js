// Keeps the stream of samples open, shows each sample, and sends the buttons' requests.

import {
  bars, byId, bytes, ceiling, clock, duration, elapsed, element, fill, line, number, plural, say, spread, sum, table,
} from "./draw.js";

const HISTORY_MS = 30 * 60_000;
const SHORTEST_SPAN_MS = 10_000;
const RETRY_MS = 2000;
const SILENCE_MS = 15_000;
const BUTTONS = {
  restart: ["Restarting…", "Restarted."],
  sleep: ["Waiting for a quiet moment…", "Idle sessions were put to sleep."],
};

let points = [];
let connected = false;
let pressing = false;

function showHeader(status) {
  const project = status.root.split("/").pop();
  const gopls = status.engines.map((engine) => `gopls ${engine.version} (pid ${engine.pid})`);
  document.title = `${project} · goplex`;
  say("project", project);
  say("about", [status.root, `goplex ${status.version} (pid ${status.pid})`, ...gopls,
    `up ${duration(status.uptimeSeconds)}`].join(" · "));
  showState(status.state, status.reason ?? (status.superseded ? "A newer daemon has taken over this project." : ""));
}

function showState(state, trouble) {
  say("state", state);
  say("trouble", trouble);
  byId("state").className = `state ${state}`;
  document.querySelector("main").classList.toggle("stale", !connected);
  Object.keys(BUTTONS).forEach((id) => (byId(id).disabled = !connected));
}

function showMemory(status) {
  const gopls = sum(status.engines.map((engine) => engine.memory));
  const loaded = status.sessions.filter((session) => ["ready", "failed"].includes(session.state)).length;
  const clients = status.clients.length;
  const used = gopls + status.memory;
  const unshared = loaded ? (gopls / loaded) * clients : 0;
  say("used", used ? bytes(used) : "–");
  say("used-note", `${gopls ? `gopls ${bytes(gopls)}` : "no gopls runs"}, daemon ${bytes(status.memory)}`);
  say("unshared", unshared ? `≈ ${bytes(unshared)}` : "–");
  say("unshared-note", unshared ? `${plural(clients, "client")} × ${bytes(gopls / loaded)}` : "needs a client and a session");

  const now = Date.now();
  points = points.filter((point) => point.at > now - HISTORY_MS);
  points.push({ at: now, used, unshared, joined: now - points.at(-1)?.at < SILENCE_MS && !points.at(-1).last });
  const from = Math.min(points[0].at, now - SHORTEST_SPAN_MS);
  const top = ceiling(Math.max(...points.map((point) => Math.max(point.used, point.unshared))));
  say("top", bytes(top));
  say("middle", bytes(top / 2));
  say("since", `${duration((now - from) / 1000)} ago`);
  byId("used-line").setAttribute("d", line(points, (point) => point.used, from, now, top));
  byId("unshared-line").setAttribute("d", line(points, (point) => point.unshared, from, now, top));
}

function showClients({ clients, sessions }) {
  const editors = clients.filter((client) => client.protocol === "lsp").length;
  say("count", number(clients.length));
  say("count-note", `${plural(clients.length - editors, "agent")}, ${plural(editors, "editor")}`);
  fill("clients", table({ Name: "text", Kind: "", Idle: "number" },
    clients.map((client) => [client.name, client.protocol === "lsp" ? "editor" : "agent", duration(client.idleSeconds)]),
    "No agent or editor is attached. One appears here as soon as it connects."));
  fill("sessions", table({ Workspace: "text", For: "", Watcher: "", State: "" },
    sessions.map((session) => [session.workspace, session.editors ? plural(session.editors, "editor") : session.kind,
      session.watcher, element("span", session.state, session.state)]),
    "Nothing is loaded. The next request loads its workspace."));
}

function showLoads({ loads, budget, overBudget }) {
  say("budget", budget ? `${overBudget ? "the work needs more than the" : "within a"} memory budget of ${bytes(budget)}` : "");
  fill("loads", table({ Workspace: "text", Purpose: "", Why: "text", State: "" },
    loads.map((load) => [load.workspace, load.purpose, load.reason,
      load.state === "idle" ? `idle ${duration(load.idleSeconds)}` : load.state]),
    "Nothing is loaded for agents."));
}

function showProblems({ sessions }) {
  const failed = sessions.filter((session) => session.problem);
  byId("problems").hidden = !failed.length;
  fill("problems", ...failed.flatMap(({ workspace, problem }) =>
    [element("h2", "", `${workspace} does not load`), element("pre", "failed", problem)]));
}

function showSpeed({ hits, misses, latencies, buckets }) {
  say("hits", hits + misses ? `${Math.round((100 * hits) / (hits + misses))} %` : "–");
  say("hits-note", hits + misses ? `${number(hits)} of ${plural(hits + misses, "cacheable call")}` : "no cacheable call yet");
  const quantile = (counts, share) => buckets[counts.findIndex((_, i) => sum(counts.slice(0, i + 1)) >= share * sum(counts))];
  fill("latencies", table({ "Tool or method": "text", Calls: "number", Median: "number", "95 %": "number", "Fast to slow": "number minor" },
    latencies.map(({ name, counts }) => [name, number(sum(counts)), quantile(counts, 0.5), quantile(counts, 0.95), spread(buckets, counts)]),
    "No request has been answered yet."));
}

function showRecent({ requests, events }) {
  fill("requests", table({ At: "time minor", Client: "text", Request: "text", Took: "number" },
    requests.map(({ at, client, what, micros, failed }) => {
      const name = what.replace("textDocument/", "");
      return [clock(at), client, failed ? element("span", "failed", `${name} (failed)`) : name, elapsed(micros)];
    }),
    "No request has been answered yet."));
  fill("events", table({ At: "time", Event: "text" },
    events.map((event) => [clock(event.slice(0, event.indexOf(" "))), event.slice(event.indexOf(" ") + 1)]),
    "Nothing has happened yet."));
}

function showCharts({ stats: { charts, problems } }) {
  const drawn = charts.filter((chart) => chart.total).map((chart) =>
    element("div", "", element("h3", "", chart.title), element("p", "note", chart.description), bars(chart.buckets)));
  fill("charts", ...problems.map((problem) => element("p", "failed", problem)),
    ...(drawn.length ? drawn : [element("p", "empty", "Nothing has been counted yet.")]));
}

function showSettings({ settings, notices }) {
  const givenFirst = settings.toSorted((a, b) => (a.origin === "default") - (b.origin === "default"));
  fill("notices", ...notices.map((notice) => element("p", "failed", notice)));
  fill("settings", table({ Name: "", Value: "text", From: "text" },
    givenFirst.map(({ name, value, origin }) => [name, value, origin]), ""));
}

function show(sample) {
  connected = true;
  if (sample.error) {
    say("trouble", sample.error);
    return;
  }
  [showHeader, showProblems, showMemory, showClients, showLoads].forEach((part) => part(sample.status));
  [showSpeed, showRecent, showCharts, showSettings].forEach((part) => part(sample));
}

/** An EventSource does not tell why it failed, so a plain request asks. */
async function explainLoss() {
  const answer = await fetch("/dashboard/icon.svg", { signal: AbortSignal.timeout(RETRY_MS) }).catch(() => null);
  if (answer?.status === 401) {
    showState("locked", "The daemon no longer lets this page in. Run “goplex dashboard” to open it again.");
  } else if (answer?.ok) {
    showState("connecting", "The daemon runs, but sends this page nothing. If many such pages are open, close one.");
  } else {
    showState("gone", "The daemon is gone; this is the last that it said. The page reconnects when a client or “goplex dashboard” starts it again.");
  }
}

function connect() {
  const stream = new EventSource("/dashboard/events");
  let silence = setTimeout(lose, SILENCE_MS);
  async function lose() {
    stream.close();
    clearTimeout(silence);
    connected = false;
    if (points.length) points.at(-1).last = true;
    await explainLoss();
    setTimeout(connect, RETRY_MS);
  }
  stream.addEventListener("error", lose);
  stream.addEventListener("sample", (event) => {
    clearTimeout(silence);
    silence = setTimeout(lose, SILENCE_MS);
    show(JSON.parse(event.data));
  });
}

/** The button stays enabled meanwhile, or it would lose the keyboard's focus. */
async function press(id) {
  if (pressing) return;
  pressing = true;
  const [doing, done] = BUTTONS[id];
  say("outcome", doing);
  try {
    const answer = await fetch(`/dashboard/${id}`, { method: "POST" });
    const refusal = await answer.json().catch(() => null);
    say("outcome", answer.ok ? done : `Failed: ${refusal?.error?.message ?? answer.statusText}`);
  } catch {
    say("outcome", "Failed: the daemon did not answer.");
  }
  pressing = false;
}

Object.keys(BUTTONS).forEach((id) => byId(id).addEventListener("click", () => press(id)));
connect();
