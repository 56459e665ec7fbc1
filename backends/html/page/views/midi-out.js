// The choice of a MIDI port. The browser is asked for its ports only on a click.

import { find } from "./dom.js";

/** @import { Transport } from "../audio/transport.js" */

/** @param {Transport} transport */
export function offerMidiOut(transport) {
  const [ask, choice, said] = [
    find("midi-ask", HTMLButtonElement),
    find("midi-port", HTMLSelectElement),
    find("midi-said", HTMLElement),
  ];
  find("midi", HTMLElement).hidden = !navigator.requestMIDIAccess;
  ask.onclick = async () => {
    const access = await navigator.requestMIDIAccess().catch(() => null);
    said.textContent = access ? "" : "The browser has not allowed it.";
    if (!access) return;
    /** @type {MIDIOutput[]} */
    let ports = [];
    const list = () => {
      ports = [];
      access.outputs.forEach((port) => port.state === "connected" && ports.push(port));
      choice.replaceChildren(
        new Option("This page", ""),
        ...ports.map(({ name, id }) => new Option(name ?? id, id)),
      );
      const current = ports.find(({ id }) => id === transport.midiPort?.id);
      choice.value = current?.id ?? "";
      said.textContent = ports.length ? "" : "No MIDI device is connected.";
      if (transport.midiPort && !current) transport.set({ midiPort: null });
    };
    choice.onchange = () =>
      transport.set({ midiPort: ports.find(({ id }) => id === choice.value) ?? null });
    access.onstatechange = list;
    list();
    [ask.hidden, choice.hidden] = [true, false];
    choice.focus();
  };
}
