// Save .mid and Save .wav, and the credit for the samples.

import { render, wavOf } from "../audio/recording.js";
import { unpacked } from "../bytes.js";
import { find, make } from "./dom.js";

/** @import { Transport } from "../audio/transport.js" */
/** @import { Song } from "../song.js" */

export class Saving {
  /** @param {Transport} transport */
  constructor(transport) {
    const button = find("save-wav", HTMLButtonElement);
    const label = button.textContent;
    /** That of the latest song, which may be unpacked before an earlier one is. */
    this.midi = "";
    button.onclick = async () => {
      const { song, plan } = transport;
      button.disabled = true;
      try {
        const sides = await render(plan, (share) => {
          button.textContent = `Rendering ${Math.floor(100 * share)}%`;
        });
        const link = Object.assign(make("a"), {
          download: `${song.name}.wav`,
          href: URL.createObjectURL(wavOf(sides)),
        });
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
        button.textContent = label;
      } catch {
        button.textContent = "Too long for a .wav; loop some bars";
      }
      button.disabled = false;
    };
  }

  /** @param {Song} song */
  async show({ credit, lostSamples, midi, name }) {
    const line = find("credit", HTMLElement);
    const named = credit?.filter(Boolean).join(" · ");
    line.hidden = !credit;
    const lost = ` This browser cannot read ${lostSamples} of its samples, whose notes have a plain sound.`;
    line.textContent = line.title = `Instruments: ${named}${lostSamples ? lost : ""}`;
    const save = find("save", HTMLAnchorElement);
    const bytes = await unpacked((this.midi = midi)).arrayBuffer();
    if (this.midi !== midi) return;
    URL.revokeObjectURL(save.href);
    save.download = `${name}.mid`;
    save.href = URL.createObjectURL(new Blob([bytes], { type: "audio/midi" }));
  }
}
