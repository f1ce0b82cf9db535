// The start page and the push-to-talk screen. The session's id is in the address, so a reload resumes.

import { byId, call, element, isShortcut, reporting, showNotice } from "./page.js";
import { PushToTalk } from "./push-to-talk.js";
import { numberCell, rateText, showSession } from "./session-view.js";

const SHORTCUTS = { r: "retry", s: "skip", n: "next", u: "choose" };
let state = null;

const show = (mode = {}) => showSession(state, { busy: false, retrying: false, ...mode });

async function act(step, body) {
  const before = state;
  show({ busy: true });
  try {
    state = await call("POST", `sessions/${state.id}/${state.position}/${step}`, body);
  } catch (error) {
    if (!error.unreachable && error.status !== 409) throw error;
    if (error.unreachable) showNotice("error", "The server cannot be reached. Start it again, and this page will go on.");
    state = await awaitServer();
    showNotice("error", error.unreachable ? "" : error.message);
    // The server may have stored the step before it died, and then it must not be sent twice.
    const lost = error.unreachable && state.takes === before.takes && state.position === before.position;
    if (lost) await act(step, body);
  } finally {
    show();
    byId("sentence").focus({ preventScroll: true });
  }
}

async function awaitServer() {
  for (;;) {
    try {
      return await call("GET", `sessions/${state.id}`);
    } catch (error) {
      if (!error.unreachable) throw error;
      await new Promise((resume) => setTimeout(resume, 1000));
    }
  }
}

function storedRow(session) {
  const remove = reporting(async () => {
    if (!confirm(`Delete all sessions and recordings of ${session.participant}? This cannot be undone.`)) return;
    await call("DELETE", `sessions/${session.id}/participant`);
    await showHome();
  });
  const finished = session.position === session.count;
  const link = { href: finished ? `/results?session=${session.id}` : `/?session=${session.id}` };
  return element("tr", {},
    element("td", {}, session.participant),
    element("td", {}, element("small", {}, session.started.slice(0, 16))),
    element("td", {}, element("a", link, finished ? "Results" : `Resume at ${session.position + 1} of ${session.count}`),
      ...(session.takes ? [" · ", element("a", { href: `/review?session=${session.id}` }, "Takes")] : [])),
    numberCell(session.kind === "tasks" ? `${session.successes} of ${session.tasks}` : "–"),
    ...Object.values(session.rates).map((rate) => numberCell(rateText(rate))),
    numberCell(element("button", { onclick: remove, ariaLabel: `Delete ${session.participant}` }, "Delete")));
}

async function showHome() {
  const sessions = await call("GET", "sessions");
  byId("stored").tBodies[0].replaceChildren(...sessions.reverse().map(storedRow));
  byId("stored").hidden = !sessions.length;
  byId("no-sessions").hidden = Boolean(sessions.length);
  byId("home").hidden = false;
  byId("new").participant.focus();
}

const button = new PushToTalk(reporting((wav) => act("take", wav)));
byId("retry").onclick = () => show({ retrying: true });
byId("skip").onclick = byId("next").onclick = reporting(() => button.recording || act("next"));
byId("choose").onclick = () => byId("upload").click();
byId("upload").onchange = reporting(async ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file.size > target.dataset.limit) throw new Error(`${file.name} is larger than ${target.dataset.limit / 1e6} MB.`);
  await act("take", file);
});
byId("new").kind.onchange = ({ target }) => {
  byId("counted").textContent = target.value === "tasks" ? "Tasks" : "Sentences";
  const { count } = target.form;
  if (["5", "25"].includes(count.value)) count.value = target.value === "tasks" ? 5 : 25;
};
byId("new").onsubmit = reporting(async (event) => {
  event.preventDefault();
  const fields = Object.fromEntries(new FormData(event.target));
  const { id } = await call("POST", "sessions", { ...fields, seed: fields.seed || null });
  location.href = `/?session=${id}`;
});
addEventListener("keydown", (event) => {
  const id = SHORTCUTS[event.key.toLowerCase()];
  if (state && id && !event.repeat && isShortcut(event)) byId(id).click();
});

reporting(async () => {
  const id = new URLSearchParams(location.search).get("session");
  if (!id) return showHome();
  state = await call("GET", `sessions/${encodeURIComponent(id)}`);
  byId("session").hidden = false;
  show();
  if (state.sentence) await button.open();
})();
