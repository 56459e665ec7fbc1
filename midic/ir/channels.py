"""The channels that a frontend may give to instruments."""

from midic.ir import DRUM_CHANNEL

MELODIC_CHANNELS = tuple(channel for channel in range(16) if channel != DRUM_CHANNEL)
