// Talk or type to the model, and watch its talk and datapool.

import { byId, call, element, percent, reporting } from "./page.js";
import { PushToTalk } from "./push-to-talk.js";

let conversation = null;

function say(className, text, note = "") {
  if (text) byId("log").append(element("p", { className }, text, element("small", {}, note)));
  byId("log").scrollTop = byId("log").scrollHeight;
}

function listCard(name) {
  const input = element("input", { name: "entry", placeholder: "New entry", ariaLabel: `New entry for ${name}`, required: true });
  const onsubmit = reporting(async (event) => {
    event.preventDefault();
    show(await call("POST", `playground/${conversation}/list`, { name, add: input.value }));
    input.value = "";
  });
  return element("section", { className: "card" }, element("h2", {}),
    element("form", { className: "row", onsubmit }, input, element("button", {}, "Add")),
    element("div", { className: "entries" }));
}

function show(view) {
  byId("talk").textContent = view.talk;
  byId("intents").textContent = `Listening for ${view.intents.join(", ") || "nothing"}`;
  byId("items").replaceChildren(...Object.entries(view.items).map(([name, value]) =>
    element("tr", {}, element("th", {}, name), element("td", {}, value || "–"))));
  Object.entries(view.lists).forEach(([name, { size, last }], index) => {
    const card = byId("lists").children[index] ?? byId("lists").appendChild(listCard(name));
    card.querySelector("h2").textContent = `${name} (${size > last.length ? `last ${last.length} of ` : ""}${size})`;
    card.querySelector(".entries").replaceChildren(...last.reverse().map((entry) => {
      const onclick = reporting(async () => {
        show(await call("POST", `playground/${conversation}/list`, { name, remove: entry }));
        card.querySelector("input").focus();
      });
      return element("button", { onclick, ariaLabel: `Remove ${entry}` }, entry);
    }));
  });
}

async function take(kind, body) {
  const { turn, ...view } = await call("POST", `playground/${conversation}/${kind}`, body);
  const slots = Object.entries(turn.slots).map(([name, value]) => `${name}: ${typeof value === "object" ? JSON.stringify(value) : value}`);
  const meaning = turn.intent ? [turn.intent, ...slots, percent(turn.confidence)] : [`rejected (${turn.rejection})`];
  for (const further of turn.following) meaning.push(`then ${further.intent} ${JSON.stringify(further.slots)}`);
  if (turn.matcher) meaning.push(`by ${turn.matcher}`);
  if (turn.leftover.length) meaning.push(`left over: ${turn.leftover.join(" ")}`);
  if (turn.nearest.length) meaning.push(`nearest: ${turn.nearest.map((text) => `“${text}”`).join(", ")}`);
  say("user", turn.nBestList[0]?.text ?? "(silence)", meaning.join(" · "));
  say("", view.prompt);
  show(view);
}

const restart = reporting(async () => {
  const view = await call("POST", "playground");
  conversation = view.id;
  byId("log").replaceChildren();
  say("", view.prompt);
  show(view);
});

new PushToTalk(reporting((wav) => take("audio", wav)));
byId("restart").onclick = restart;
byId("type").onsubmit = reporting(async (event) => {
  event.preventDefault();
  const text = event.target.text.value;
  event.target.reset();
  await take("text", { text });
});
restart();
