// What the pages share: building elements and calling the server.

export const byId = (id) => document.getElementById(id);

// Children that are strings become text nodes, so a name can never become markup.
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function showNotice(id, text) {
  byId(id).textContent = text || "";
  byId(id).hidden = !text;
}

export const percent = (share) => `${Math.round(100 * share)}%`;

export const meaningText = ({ intent, slots }) =>
  [intent || "rejected", ...Object.entries(slots).map(([name, value]) => `${name}: ${value}`)].join(" · ");

export async function call(method, path, body) {
  const options = { method, body };
  if (body && !(body instanceof Blob)) {
    options.body = JSON.stringify(body);
    options.headers = { "Content-Type": "application/json" };
  }
  let response;
  try {
    response = await fetch(`/api/${path}`, options);
  } catch {
    throw Object.assign(new Error("The server cannot be reached."), { unreachable: true });
  }
  const answer = await response.json().catch(() => ({ detail: response.statusText }));
  if (!response.ok) throw Object.assign(new Error(answer.detail), { status: response.status });
  return answer;
}

// Wraps an event handler, so that its failure is shown on the page.
export function reporting(handler) {
  return async (...values) => {
    showNotice("error", "");
    try {
      await handler(...values);
    } catch (error) {
      showNotice("error", error.message);
    }
  };
}

export function isShortcut(event) {
  return !event.target.closest("input, select, textarea") && !(event.ctrlKey || event.metaKey || event.altKey);
}
