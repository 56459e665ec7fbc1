// Wheel, mouse and fingers on the roll.

/**
 * @typedef {object} Gestures
 * @property {(x: number, y: number) => void} tap
 * @property {(from: {x: number, y: number}, x: number, moved: number) => void} drag
 * @property {(factor: number, x: number) => void} zoom
 * @property {(pixels: number) => void} scroll
 */

const TAP_PIXELS = 5;
const PIXELS_A_LINE = 30;

/** @param {HTMLElement} element @param {Gestures} gestures */
export function listenToGestures(element, { tap, drag, zoom, scroll }) {
  /** @type {Map<number, number>} The x of each pointer that is down. */
  const pointers = new Map();
  let start = { x: 0, y: 0 };
  let isTap = false;

  element.onpointerdown = ({ button, pointerId, offsetX, offsetY }) => {
    if (button) return;
    element.setPointerCapture(pointerId);
    pointers.set(pointerId, offsetX);
    isTap = pointers.size === 1;
    start = { x: offsetX, y: isTap ? offsetY : Infinity };
  };
  element.onpointermove = ({ pointerId, offsetX }) => {
    const before = pointers.get(pointerId);
    if (before === undefined || (isTap &&= Math.abs(offsetX - start.x) < TAP_PIXELS)) return;
    const [, other] = [...pointers].find(([id]) => id !== pointerId) ?? [];
    pointers.set(pointerId, offsetX);
    if (other === undefined) drag(start, offsetX, offsetX - before);
    else
      zoom(Math.max(Math.abs(offsetX - other), 20) / Math.max(Math.abs(before - other), 20), other);
  };
  element.onpointerup = ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && isTap) tap(offsetX, offsetY);
  };
  element.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  element.addEventListener(
    "wheel",
    (event) => {
      const pixels = (event.deltaX + event.deltaY) * (event.deltaMode ? PIXELS_A_LINE : 1);
      event.preventDefault();
      // A touchpad's pinch comes as a wheel with Ctrl.
      if (event.ctrlKey || event.metaKey)
        zoom(Math.exp(-Math.max(Math.min(pixels, 30), -30) / 100), event.offsetX);
      else scroll(pixels);
    },
    { passive: false },
  );
}
