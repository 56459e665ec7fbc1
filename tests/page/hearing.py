"""Renders the page's sound offline, and measures it."""

from importlib.util import find_spec

import pytest

from tests.helpers import needs

needs_a_browser = [
    needs("chromedriver", "--version"),
    pytest.mark.skipif(find_spec("selenium") is None, reason="selenium is not installed"),
]
RENDER = """
const { Synth } = await import("midic/audio/synth.js");
const { masterFor } = await import("midic/audio/master.js");
const [audible, seconds] = arguments;
const audio = new OfflineAudioContext(2, 22050 * seconds, 22050);
const synth = new Synth(transport.song, masterFor(audio), audible ?? transport.audible);
synth.schedule({ from: 0, to: seconds, limit: seconds, isJump: true }, (time) => time);
const sound = await audio.startRendering();
return [0, 1].map((side) => Array.from(sound.getChannelData(side)));
"""
RATE = 22050
LIT = "[...document.querySelectorAll('.lit')].map((each) => each.textContent).join()"


def stretch(samples, start, stop):
    return samples[int(start * RATE) : int(stop * RATE)]


def loudness(samples):
    return (sum(sample * sample for sample in samples) / len(samples)) ** 0.5


def frequency(samples):
    """Of a nearly pure tone."""
    rising = [n for n in range(1, len(samples)) if samples[n - 1] < 0 <= samples[n]]
    return RATE * (len(rising) - 1) / (rising[-1] - rising[0])
