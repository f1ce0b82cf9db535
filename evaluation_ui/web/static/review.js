// The experimenter's page: what each take really said and meant, and whether each task succeeded.

import { byId, call, element, meaningText, reporting } from "./page.js";

const RESULTS = { doneRightly: "done rightly", asked: "asked", rejected: "rejected", doneWrongly: "done wrongly" };
const path = `review/${encodeURIComponent(new URLSearchParams(location.search).get("session"))}`;
let view = null;

const badge = (text, className) => element("span", { className }, text);
const field = (name, control) => element("label", {}, name, control);

// Only the takes that have changed are drawn again, so that edits in the others are kept.
async function send(method, route, body) {
  const before = new Map(view?.parts.flatMap((part) => part.takes).map((take) => [take.audio, JSON.stringify(take)]));
  view = await call(method, path + route, body);
  byId("participant").textContent = view.participant;
  byId("unchecked").textContent = view.kind !== "tasks" ? "" :
    view.unchecked ? `Not yet checked, and so in no error rate: ${view.unchecked}` : "All takes are checked.";
  byId("accept").hidden = !view.unchecked;
  byId("parts").replaceChildren(...view.parts.map((part) => element("section", { className: "card" }, heading(part),
    ...part.takes.map((take) => (before.get(take.audio) === JSON.stringify(take) ? byId(take.audio) : takeForm(take))))));
}

function heading({ position, text, task }) {
  const title = element("p", { className: "large" }, `${position + 1}. ${text}`);
  if (!task) return title;
  const onchange = reporting(({ target }) => send("PUT", `/tasks/${position}`, { succeeded: target.checked }));
  return element("div", { className: "row bar" }, title,
    element("small", {}, `${task.turns} turn${task.turns === 1 ? "" : "s"} · ${task.seconds} s`),
    element("label", { className: "tick" }, element("input", { type: "checkbox", checked: task.success, onchange }), "Succeeded"));
}

function marks(take) {
  if (!take.result) return [badge("not checked", "open")];
  const isRight = !take.failed && take.result !== "asked";
  return [badge(RESULTS[take.result], take.failed ? "failed" : isRight ? "ok" : "open"),
    ...(take.misheard ? [badge("misheard", "failed")] : [])];
}

function takeForm(take) {
  const text = element("input", { name: "text", value: take.text ?? "", maxLength: 2000, disabled: take.concealed });
  const names = [...new Set([...Object.keys(view.intents), take.intent].filter(Boolean))];
  const intent = element("select", { name: "intent" }, new Option("nothing that the model serves", ""),
    ...names.map((name) => new Option(name, name)));
  intent.value = take.intent;
  const slots = element("div", { className: "slots" });
  const values = { ...take.slots };
  const slotNames = () => view.intents[intent.value] ?? [];
  intent.onchange = () => slots.replaceChildren(...slotNames().map((name) => field(name, element("input", {
    name: `slot:${name}`, value: values[name] ?? "", oninput: ({ target }) => (values[name] = target.value),
  }))));
  intent.onchange();
  const following = element("input", { name: "following", value: take.following, placeholder: '[{"intent": "…", "slots": {}}]' });
  const fault = element("p", { className: "notice bad", role: "alert", hidden: true });
  const change = (method, body) => send(method, `/takes/${take.audio}`, body).then(
    () => { fault.hidden = true; byId(take.audio).querySelector("button").focus(); },
    (error) => Object.assign(fault, { hidden: false, textContent: error.message }));
  const onsubmit = (event) => {
    event.preventDefault();
    const given = Object.fromEntries(slotNames().map((name) => [name, values[name] ?? ""]));
    change("PUT", { text: text.value, intent: intent.value, slots: given, following: following.value });
  };
  const sound = take.concealed ? element("p", { className: "hint" }, "The sound was erased, as it may hold a secret.")
    : element("audio", { controls: true, preload: "none", src: `/api/${path}/takes/${take.audio}` });
  return element("form", { id: take.audio, className: "take", onsubmit },
    element("div", {}, sound,
      element("p", {}, take.heard || "(silence)", ...marks(take)),
      element("p", { className: "hint" }, meaningText(take.understood)),
      element("p", { className: "hint answer" }, take.prompt)),
    element("div", {},
      element("div", { className: "row" }, field("Really said", text), field("Meant", intent)), slots,
      element("details", { open: Boolean(take.following) }, element("summary", {}, "Further commands"), field("As JSON", following)),
      fault,
      element("div", { className: "row" }, element("button", {}, "Save"),
        element("button", { type: "button", hidden: !take.corrected, onclick: () => change("DELETE") }, "Undo"))));
}

byId("accept").onclick = reporting(() => send("POST", "/accept"));
reporting(() => send("GET", ""))();
