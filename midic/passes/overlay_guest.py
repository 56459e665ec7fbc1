"""An overlaid song, the *guest*, as tracks that keep out of the other songs' way."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from midic import ir
from midic.diagnostics import Report
from midic.ir import Event
from midic.ir.rewriting import in_place_of, rewriting
from midic.ir.song import Track
from midic.passes.overlay_channels import ChannelPlan, Drummer, Part
from midic.playback.in_force import InForce, in_force_after
from midic.playback.messages import ALL_NOTES_OFF, controller_of, is_strike, reset_of
from midic.playback.patches import drum_flags, has_usual_drums, is_drum_bank, mode_changes
from midic.playback.ports import Port, TrackBuilder, port_of
from midic.playback.sysex import drum_switch_event
from midic.playback.timeline import CHANNELS, Timeline

# Under the resets that give banks a meaning: the bank for tunes, and that for drums.
_PLAIN_BANKS = {"XG": (0, 127), "GM2": (121, 120)}


class Guest:
    def __init__(self, guest: Timeline, host: Timeline, plan: ChannelPlan, report: Report) -> None:
        self._guest, self._host, self._report = guest, host, report
        self._addresses = plan.addresses_for(guest)
        self._drums = None if has_usual_drums(guest) else drum_flags(guest)
        # The parts that play on another song's kit, and so may set nothing.
        self._borrowers = {
            part: drummer
            for part, address in self._addresses.items()
            if (drummer := plan.drummers.get(address)) and drummer.timeline is not guest
        }
        self._host_standards = {reset_of(host.events[index]) for index in host.resets}
        self._builders = [TrackBuilder() for _ in guest.spans]

    def tracks(self) -> list[Track]:
        guest = self._guest
        for part, drummer in self._borrowers.items():
            self._warn_of_another_kit(part.destination, drummer)
        for tick in sorted({0, *(self._host.events[index][0] for index in self._host.resets)}):
            self._restate(tick)
        stand_ins = self._stand_ins()
        is_plain = self._drums is None and len(guest.ports) == 1
        delicate = {guest.tracks[index] for index in chain(stand_ins, self._in_doubt())}
        for number, span in enumerate(guest.spans):
            if is_plain and number not in delicate:
                self._add_track(number)
                continue
            for index in span:
                for event in stand_ins.get(index, [guest.events[index]]):
                    self._add(index, event)
        tracks = [Track(builder.events()) for builder in self._builders]
        # A title alone is no track.
        return [t for t in tracks if any(e[1:3] != (ir.META, ir.TRACK_NAME) for e in t.events)]

    def _in_doubt(self) -> list[int]:
        """The settings that may not pass as they are."""
        guest, borrowing = self._guest, {part.destination for part in self._borrowers}
        settings = guest.having(range(ir.CONTROL, ir.SYSEX)) if borrowing else ()
        banks = guest.controllers(ir.BANK_SELECT) if self._host_standards else []
        return banks + [index for index in settings if guest.destination(index) in borrowing]

    def _add_track(self, number: int) -> None:
        """The quick way, for when an event's status alone decides where it goes."""
        guest = self._guest
        models = guest.song.tracks[number].events
        statuses, ports = {ir.META: ir.META}, {ir.META: guest.ports[0]}
        for status in guest.statuses[number] - {ir.META}:
            own = status & ir.CHANNEL
            ports[status], channel = self._addresses[Part(own, own == ir.DRUM_CHANNEL)]
            statuses[status] = status - own + channel
        with rewriting(guest.song, models) as events:
            events[:] = [(tick, statuses[status], a, b) for tick, status, a, b in models]
        is_one_port = len(set(ports.values())) == 1
        each_port = ports[ir.META] if is_one_port else [ports[event[1]] for event in models]
        self._builders[number].add(events, each_port)

    def _add(self, index: int, event: Event, track: int | None = None) -> None:
        """Adds an event that stands for the guest's one at this index, by default to its track."""
        guest = self._guest
        builder = self._builders[guest.tracks[index] if track is None else track]
        sent = [(event, guest.port(index))] if event[1] >= ir.SYSEX else self._sent_on(index, event)
        for each, port in sent:
            made = in_place_of(guest.song, guest.events[index], each)
            builder.add([made], port)

    def _sent_on(self, index: int, event: Event) -> Iterator[tuple[Event, Port]]:
        """A note goes to its own part, and a setting to both parts of its channel."""
        tick, status, a, b = event
        destination = self._guest.bases[index] + (status & ir.CHANNEL)
        parts = [p for kind in (False, True) if (p := Part(destination, kind)) in self._addresses]
        if status < ir.CONTROL and parts[1:] and self._drums:
            parts = [Part(destination, self._drums[index])]
        for part in parts:
            if status < ir.CONTROL or part not in self._borrowers:
                port, channel = self._addresses[part]
                value = self._bank_for(part, b) if controller_of(event) == ir.BANK_SELECT[0] else b
                yield (tick, status & ir.KIND | channel, a, value), port

    def _bank_for(self, part: Part, high: int) -> int:
        """Under the host's reset, the guest's own bank might turn the part to or from drums."""
        for standard in filter(self._host_standards.__contains__, _PLAIN_BANKS):
            if is_drum_bank(standard, high, part.is_drums) != part.is_drums:
                if not part.is_drums and Part(part.destination, True) not in self._addresses:
                    bank = f"bank {high} of the overlaid song"
                    message = f"{bank} would be drums under {standard}, and is left out"
                    self._report.warn(message, code="overlay-conflict")
                high = _PLAIN_BANKS[standard][part.is_drums]
        return high

    def _stand_ins(self) -> dict[int, list[Event]]:
        """What replaces each event that would reach the other songs too."""
        guest, in_force = self._guest, InForce(self._guest)
        cleared = mode_changes(guest)
        stand_ins: defaultdict[int, list[Event]] = defaultdict(list)
        for index in guest.in_order(guest.non_notes):
            tick, status, meta_type, _ = event = guest.events[index]
            if status in (ir.SYSEX, ir.ESCAPE) or (
                status == ir.META
                and (meta_type in (ir.TEMPO, ir.METRE) or port_of(event) is not None)
            ):
                stand_ins[index] = [
                    (tick, ir.PROGRAM | each % CHANNELS, 0, 0)
                    for each in cleared.get(index, ())
                    if ir.PROGRAM in in_force.settings[each]
                ]
            if reset_of(event):
                for destination in sorted(guest.users):
                    if destination - guest.bases[index] in range(CHANNELS):
                        silencer = (tick, ir.CONTROL | destination % CHANNELS, ALL_NOTES_OFF, 0)
                        is_shared = destination % CHANNELS == ir.DRUM_CHANNEL
                        stand_ins[index] += [silencer] if tick and not is_shared else []
                        stand_ins[index] += in_force.undoing(destination, tick)
            if guest.resets or cleared:
                in_force.receive(index)
        return dict(stand_ins)

    def _restate(self, tick: int) -> None:
        """Makes the drum parts drums; and after a reset of the host, sets all else again too."""
        guest = self._guest
        earlier = list(chain(*guest.among(guest.non_notes, 0, tick)))
        in_force = guest.in_order(sorted(in_force_after(guest, earlier).indices()))
        settings = [index for index in in_force if guest.events[index][1] < ir.SYSEX]
        tracks = self._tracks_for(settings, tick)
        for (destination, is_drums), (port, channel) in self._addresses.items():
            if is_drums and channel != ir.DRUM_CHANNEL:
                switch = drum_switch_event(tick, self._standard_for_switches(), channel, True)
                first = guest.users[destination]
                self._builders[min(first, tracks.get(destination, first))].add([switch], port)
        for index in settings:
            self._add(index, (tick, *guest.events[index][1:]), tracks[guest.destination(index)])

    def _tracks_for(self, settings: list[int], tick: int) -> dict[int, int]:
        """By destination: the track from which they play in order, and first in that tick."""
        guest, tracks = self._guest, dict[int, int]()
        destinations = set(map(guest.destination, settings))
        for index in sorted([*settings, *guest.at({tick})], reverse=True):
            status = guest.events[index][1]
            if status == ir.SYSEX:
                tracks |= dict.fromkeys(destinations, guest.tracks[index])
            elif status < ir.SYSEX and guest.destination(index) in destinations:
                tracks[guest.destination(index)] = guest.tracks[index]
        return tracks

    def _standard_for_switches(self) -> str:
        """The host's, since that is the mode that a player is in; or else the guest's."""
        own = {reset_of(self._guest.events[index]) for index in self._guest.resets}
        for standards in (self._host_standards, own):
            if known := standards & {"GS", "XG"}:
                return "XG" if "XG" in known else "GS"
        return "GS"

    def _warn_of_another_kit(self, destination: int, drummer: Drummer) -> None:
        guest = self._guest
        ticks = sorted(
            {
                e[0]
                for i, e in enumerate(guest.events)
                if is_strike(e) and guest.destination(i) == destination
            }
        )
        own, theirs = _settings_at(guest, destination, ticks), _settings_at(*drummer, ticks)
        if any(a != b for a, b in zip(own, theirs, strict=True)):
            message = "the songs share channel 10, and set it differently"
            self._report.warn(
                f"{message}; the first song's kit and levels hold", code="overlay-conflict"
            )


def _settings_at(timeline: Timeline, destination: int, ticks: list[int]) -> Iterator[set[object]]:
    """After each of these ticks: how the destination differs from a new player's."""
    reaching = [
        index
        for index in timeline.in_order(timeline.non_notes)
        if timeline.events[index][1] >= ir.SYSEX or timeline.destination(index) == destination
    ][::-1]
    in_force, changed = InForce(timeline), set[object]()
    for tick in ticks:
        if reaching and timeline.events[reaching[-1]][0] <= tick:
            while reaching and timeline.events[reaching[-1]][0] <= tick:
                in_force.receive(reaching.pop())
            changed = in_force.departures(destination)
        yield changed
