// Draws the state of a session.

import { byId, element, percent, showNotice } from "./page.js";
import { showTask } from "./task-view.js";

const STAGES = { SER: "Recognizer", SDER: "Slots", IDER: "Intents" };

export const rateText = (rate) => (rate ? `${rate.value.toFixed(1)}%` : "–");
export const numberCell = (text) => element("td", { className: "n" }, text);

function showTake(take, sentence) {
  for (const [name, wrong] of Object.entries(take.wrong)) {
    const mark = wrong === null ? ["", ""] : wrong ? ["failed", "FAILED"] : ["ok", "OK"];
    Object.assign(byId(`mark-${name}`), { className: mark[0], textContent: mark[1] });
  }
  byId("n-best").replaceChildren(...(take.nBest ?? []).map(({ text, score }) =>
    element("li", {}, element("small", {}, score.toFixed(1)), text)));
  byId("utterance").textContent = take.intent ? take.utterance : "Rejected";
  const expected = take.wrong.IDER ? `expected ${sentence.intent}` : "";
  const intents = [take.intent, ...take.following.map(([intent]) => intent)].join(", then ");
  const found = take.intent ? `intent ${intents} · confidence ${percent(take.confidence)}` : take.rejection;
  byId("intent").textContent = [found, take.result === "asked" && "would ask first", expected].filter(Boolean).join(" · ");
  byId("alignment").replaceChildren(...(take.alignment ?? []).map(([heard, phrase]) =>
    element("span", { className: heard === phrase ? "" : "differs" },
      element("span", {}, heard || "–"), element("small", {}, phrase || "–"))));
  byId("slots").replaceChildren(...Object.keys({ ...sentence.slots, ...take.slots }).map((name) => {
    const [value, wanted] = [take.slots[name], sentence.slots?.[name]];
    const note = take.differing.includes(name) ? ` expected ${wanted ?? "none"}` : "";
    const confidence = take.slotConfidence?.[name];
    return element("tr", {}, element("th", {}, name), element("td", {}, value ?? "missing", element("small", {}, note)),
      numberCell(confidence === undefined ? "" : percent(confidence)));
  }));
}

export function showSession(state, { busy, retrying }) {
  const { sentence } = state;
  const take = retrying ? null : state.take;
  byId("participant").textContent = state.participant;
  byId("place").textContent = sentence ? `${state.kind === "tasks" ? "task" : "sentence"} ${state.position + 1} of ${state.count}` : "finished";
  Object.assign(byId("progress"), { max: state.count, value: state.position });
  const text = sentence ? sentence.text : "That was the last one. Thank you!";
  if (byId("sentence").textContent !== text) byId("sentence").textContent = text;
  byId("controls").hidden = !sentence;
  byId("done").hidden = Boolean(sentence);
  byId("own-results").href = `/results?session=${state.id}`;
  document.querySelector(".export [name=session]").value = state.id;
  byId("own-takes").href = `/review?session=${state.id}`;
  byId("session").className = state.kind;
  byId("session").ariaBusy = busy;
  if (state.kind === "tasks") return showTask(state, { busy });

  const spoken = Boolean(state.take);
  const enabled = { ptt: !take, choose: !take, retry: take, skip: !spoken, next: spoken };
  for (const [id, on] of Object.entries(enabled)) byId(id).disabled = busy || !on || !sentence;

  byId("take").hidden = !take;
  byId("no-take").hidden = Boolean(take);
  showNotice("warning", take && (take.error || take.warning));
  if (take) showTake(take, sentence);

  byId("statistics").replaceChildren(...Object.entries(STAGES).map(([name, stage]) => {
    const rate = state.rates[name];
    return element("tr", { id: name }, element("th", {}, stage), numberCell(rate ? rate.total - rate.errors : 0),
      numberCell(rate ? rate.errors : 0), numberCell(`${name} ${rateText(rate)}`));
  }));
  byId("counts").textContent = `Takes ${state.takes} · retries ${state.retries} · skips ${state.skips} · seed ${state.seed}`;
}
