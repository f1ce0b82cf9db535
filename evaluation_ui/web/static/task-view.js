// Draws the state of a task session. The participant sees the goal and the dialog, but no rates.

import { byId, element, showNotice } from "./page.js";

let spokenAt = null;

// Other voices would send the prompt to their maker's server.
function speak(text, place) {
  const voice = window.speechSynthesis?.getVoices().find((one) => one.localService && one.lang.startsWith("en"));
  if (!voice || place === spokenAt) return;
  spokenAt = place;
  speechSynthesis.cancel();
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { voice }));
}

export function showTask(state, { busy }) {
  const { task } = state;
  byId("next").firstChild.textContent = "Next task ";
  byId("skip").firstChild.textContent = task?.turns.length ? "Give up " : "Skip ";
  const enabled = { ptt: !task?.over, choose: !task?.over, skip: !task?.over, next: task?.over };
  for (const [id, on] of Object.entries(enabled)) byId(id).disabled = busy || !on || !task;
  byId("retry").hidden = byId("measures").hidden = true;
  byId("dialog").hidden = byId("instruction").hidden = !task;
  showNotice("warning", task?.turns.at(-1)?.warning);
  showNotice("reached", task?.over && (task.reached ? "You have reached the goal." : "This task has had enough turns."));
  if (!task) return;
  const lines = [["", task.greeting], ...task.turns.flatMap((turn) => [["user", turn.heard || "(silence)"], ["", turn.prompt]])];
  byId("dialog").replaceChildren(...lines.filter(([, text]) => text).map(([className, text]) => element("p", { className }, text)));
  byId("dialog").scrollTop = byId("dialog").scrollHeight;
  if (!busy) speak(lines.at(-1)[1], `${state.position} ${task.turns.length}`);
}
