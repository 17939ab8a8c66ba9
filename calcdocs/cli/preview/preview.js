// Swaps each new build into the page, and sends what a person does with the inputs. All its words come with the page.
let { version: shown, token } = document.currentScript.dataset;
let newest = shown;
let fields = new Map();
let editing = null;
let sent = 0;

const part = (name) => document.getElementById(`preview-${name}`);
const [editor, value, answer] = ["editor", "value", "answer"].map(part);
const elementOf = (field) => field && document.getElementById(field.anchor);
const footWatcher = new ResizeObserver(() => {
  document.documentElement.style.setProperty("--preview-foot", `${part("foot").offsetHeight}px`);
});

function markInputs() {
  fields = new Map(JSON.parse(part("panel")?.dataset.fields ?? "[]").map((field) => [field.id, field]));
  for (const field of fields.values()) {
    const element = elementOf(field);
    if (!element) continue;
    element.dataset[field.kind === "fixed" ? "fixed" : "input"] = field.id;
    element.toggleAttribute("data-tried", field.tried);
    element.tabIndex = 0;
    element.setAttribute("aria-haspopup", "dialog");
  }
  if (document.querySelector(".preview-trial")) {
    document.title = `[${document.querySelector(".preview-flag").textContent}] ${document.title}`;
  }
  footWatcher.disconnect();
  footWatcher.observe(part("foot"));
}

// Unlike a reload, this keeps the scroll position and what is being typed, and does not flicker.
async function swapIn(version) {
  newest = version;
  part("stopped").hidden = true;
  if (version === shown) return;
  const text = await (await fetch("/")).text();
  if (version !== newest) return;
  const page = new DOMParser().parseFromString(text, "text/html");
  const { scrollX, scrollY } = window;
  const focused = { ...document.activeElement.dataset };
  ({ version: shown, token } = page.querySelector("script[data-token]").dataset);
  document.documentElement.lang = page.documentElement.lang;
  document.head.replaceWith(page.head);
  document.body.className = page.body.className;
  for (const kept of [editor, answer]) page.getElementById(kept.id).remove();
  for (const node of [...document.body.childNodes]) if (node !== editor && node !== answer) node.remove();
  document.body.prepend(...page.body.childNodes);
  markInputs();
  const button = focused.action && part("panel")?.querySelector(`[data-action="${focused.action}"]`);
  (button || elementOf(fields.get(focused.input)))?.focus({ preventScroll: true });
  window.scrollTo(scrollX, scrollY);
  await document.fonts.ready; // until then the page may have been shorter
  window.scrollTo(scrollX, scrollY);
  if (editing) describe(fields.get(editing.id));
}

function describe(field, top) {
  if (!elementOf(field)) return closeEditor();
  editing = field;
  editor.dataset.kind = field.kind;
  for (const name of ["label", "unit", "hint"]) part(name).textContent = field[name];
  editor.hidden = false;
  const box = elementOf(field).getBoundingClientRect();
  const left = Math.min(box.left + (box.width - editor.offsetWidth) / 2, innerWidth - editor.offsetWidth - 20);
  editor.style.left = `${scrollX + Math.max(left, 4)}px`;
  editor.style.top = `${scrollY + (top ?? box.bottom) + 4}px`;
}

function openEditor(element, clicked) {
  const field = fields.get(element.dataset.input ?? element.dataset.fixed);
  describe(field, clicked?.closest("tr")?.getBoundingClientRect().bottom);
  refuse("");
  value.value = field.text;
  (field.kind === "fixed" ? editor.querySelector('[data-action="close"]') : value).focus({ preventScroll: true });
  value.setSelectionRange(0, value.value.length);
  editor.scrollIntoView({ block: "nearest" });
}

function closeEditor() {
  if (editor.contains(document.activeElement)) elementOf(fields.get(editing?.id))?.focus({ preventScroll: true });
  editor.hidden = true;
  editing = null;
}

function refuse(words) {
  part("refusal").textContent = words;
  value.setAttribute("aria-invalid", Boolean(words));
}

function say(words, isRefusal = false) {
  answer.textContent = words;
  answer.classList.toggle("preview-refused", isRefusal);
}

// `isLatest` is false if a later request has overtaken this one.
async function send(action, more = {}) {
  const number = ++sent;
  say(answer.dataset[action === "pdf" ? "typesetting" : "busy"]);
  let reply;
  try {
    const response = await fetch("/do", {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-Preview-Token": token },
      body: JSON.stringify({ action, version: shown, ...more }),
    });
    const isPdf = response.headers.get("Content-Type") === "application/pdf";
    reply = isPdf ? { ok: true, words: "", pdf: await response.blob() } : { ok: response.ok, words: await response.text() };
  } catch {
    reply = { ok: false, words: part("stopped").textContent };
  }
  return { ...reply, isLatest: number === sent };
}

async function tryValue() {
  const field = editing;
  refuse("");
  const { ok, words, isLatest } = await send("try", { id: field.id, text: value.value });
  const isOpen = editing?.id === field.id;
  if (!ok && !isOpen) return say(`${field.label}: ${words}`, true);
  if (!isLatest) return;
  say("");
  if (!ok) {
    refuse(words);
    editor.scrollIntoView({ block: "nearest" });
  } else if (isOpen) closeEditor();
}

async function act(action) {
  if (action === "close") return closeEditor();
  if (action === "try") return tryValue();
  const download = document.querySelector(".preview-trial") ? "report-trial.pdf" : "report.pdf";
  const { ok, words, pdf, isLatest } = await send(action);
  if (isLatest || words) say(words, !ok);
  if (!pdf) return;
  const href = URL.createObjectURL(pdf);
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

document.addEventListener("click", ({ target, detail }) => {
  const button = target.closest(".preview-row [data-action]");
  const input = target.closest("[data-input], [data-fixed]");
  if (button) return detail > 1 && button.dataset.action !== "undo" ? undefined : act(button.dataset.action);
  if (editor.contains(target)) return;
  if (answer.textContent !== answer.dataset.busy && answer.textContent !== answer.dataset.typesetting) say("");
  const isSelecting = input?.dataset.fixed && !getSelection().isCollapsed;
  if (input && !isSelecting && !target.closest("a")) openEditor(input, target);
  else closeEditor();
});

document.addEventListener("keydown", (event) => {
  // The Enter and Escape that end a conversion are the input method's. Safari tells of them only by this code.
  if (event.isComposing || event.keyCode === 229) return;
  const { key, target } = event;
  if (key === "Escape") closeEditor();
  else if (key === "Enter" && target === value) event.repeat || tryValue();
  else if (["Enter", " ", "F2"].includes(key) && target.matches("[data-input], [data-fixed]")) openEditor(target);
  else if (key === "z" && (event.ctrlKey || event.metaKey) && !editing && document.querySelector('[data-action="undo"]')) act("undo");
  else return;
  event.preventDefault();
});

// The report's fonts hold only its own characters, and a computer may have no Japanese font.
async function addFont() {
  document.fonts.add(new FontFace("preview-japanese", await (await fetch("/preview.otf")).arrayBuffer()));
}

markInputs();
addFont();
const events = new EventSource("/events");
events.onmessage = ({ data }) => swapIn(data);
events.onerror = () => {
  part("stopped").hidden = false;
};
