// Runs in the panel, and passes messages between the extension and the page in the frame.

const editor = /** @type {any} */ (globalThis).acquireVsCodeApi();
const frame = /** @type {HTMLIFrameElement} */ (document.querySelector("iframe"));
// The forwarded address comes first. Where ports are not forwarded, the direct one may still work.
const urls = (frame.dataset["urls"] ?? "").split(" ");
const GREETING_WAIT = 500;
let hasAnswered = false;

function tryNext() {
  const url = urls.shift();
  if (url && !hasAnswered) frame.src = `${url}#editor`;
}

frame.onload = () => setTimeout(tryNext, GREETING_WAIT);
addEventListener("message", ({ source, origin, data }) => {
  if (source === frame.contentWindow) {
    hasAnswered = true;
    if (data.type !== "hello") editor.postMessage(data);
  } else if (origin === window.origin) {
    frame.contentWindow?.postMessage(data, new URL(frame.src).origin);
  }
});
tryNext();
