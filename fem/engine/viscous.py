"""Going on where concrete that cracks or spalls makes the member snap, so that no nearby equilibrium exists.

Each step is taken with viscous concrete, whose damage lags behind its strain and whose stiffness therefore stays
positive. A load above all earlier ones counts only after the member has been held until its damage has caught up, so
the viscosity is no part of a capacity.
"""

import contextlib
import math

from fem.engine.stepping import Move, NoAnswer, Reading, Stepper, between, short_of_the_peak, strain_change

GROWTH = 0.1  # of the controlled freedom, in one step
SETTLED = 1e-3  # of the load: what the remaining lag may be worth
MAX_STEPS = 800
MAX_ROUNDS = 12
_CAUTIOUS, _BOLD = 0.55, 0.85  # the share of its lag that the damage makes up in one round


class Relaxer:
    """Takes over a path whose last reading is the stepper's state."""

    def __init__(self, stepper: Stepper, path: list[Reading], target: float) -> None:
        self.stepper, self.model, self.path, self.target = stepper, stepper.model, path, target
        self.rules = stepper.rules
        self.growth = 0.03

    def run(self) -> str:
        """Follow the path, and say what ended it."""
        first = len(self.path)
        end = self._march(GROWTH)
        top = max(range(len(self.path)), key=lambda index: self.path[index].load)
        if end != "target" and max(first - 1, 2) <= top < len(self.path) - 1 and not self._is_flat(top):
            end = self._refine(top) or end
        return end

    def _march(self, largest: float, until: Reading | None = None) -> str:
        before, here = self.path[-2:]
        for _ in range(MAX_STEPS):
            peak = max(reading.load for reading in self.path)
            move, taken = self._plan(before, here), self.growth
            there, counts = self._settle(move, peak)
            if there is None:
                if here.load < (1 - self.rules["peak_tolerance"]) * peak and self._spent(here):
                    return "stopped after the peak"
                raise NoAnswer(f"it stopped converging at {here.load / 1000:.6g} kN, before a peak or a strain limit")
            if there.usage >= 1:
                last = self.path[-1]
                there = between(last, there, (1 - last.usage) / (there.usage - last.usage))
                if there.load < self.target:
                    self.path += [there] if counts else []
                    return "ultimate strain"
            if counts and there.load >= self.target:
                return self._arrive(move)
            self.path += [there] if counts else []
            if self._spent(there) and there.load < (1 - self.rules["fall"]) * peak:
                return "fallen"
            if until and abs(there.displacements[move.freedom or 0]) >= abs(until.displacements[move.freedom or 0]):
                return ""
            top = max(there.faces)
            squeeze = max(top - here.faces[there.faces.index(top)], 1e-12)
            allowed = max(self.rules["strain_step"], 0.06 * top) * largest / GROWTH
            self.growth = min(max(self.growth * min(max(allowed / squeeze, 0.4), 2.0), largest / 50), largest)
            if not counts:
                self.growth = min(self.growth, largest / 4)
            elif there.load > peak and here is self.path[-2]:
                room = short_of_the_peak(self.path, self.rules["peak_tolerance"]) / strain_change(here, there)
                self.growth = min(self.growth, max(taken * room, largest / 8))
            before, here = here, there
        raise NoAnswer(f"it did not reach a peak in {MAX_STEPS} steps")

    def _is_flat(self, top: int) -> bool:
        """Whether the readings on both sides are so near this one, in strain and in load, that they hide no peak."""
        peak, beside = self.path[top], (self.path[top - 1], self.path[top + 1])
        return all(
            peak.load - one.load <= self.rules["peak_tolerance"] * peak.load
            and strain_change(one, peak) <= GROWTH * peak.size
            for one in beside
        )

    def _refine(self, top: int) -> str:
        """Go over the peak again in short steps, as it may lie on a corner between two readings."""
        coarse, end = self.path[:], ""
        with contextlib.suppress(NoAnswer):
            self.stepper.rewind(coarse[top - 1])
            del self.path[top:]
            self.growth = GROWTH / 16
            end = self._march(GROWTH / 8, coarse[top + 1])
        if max(reading.load for reading in self.path) <= coarse[top].load:
            self.path[:] = coarse
            return ""
        if end in ("", "stopped after the peak"):
            self.path += coarse[top + 2 :]
            return ""
        return end

    def _spent(self, reading: Reading) -> bool:
        """Whether a fall can no longer be the dip that follows cracking."""
        far = max(map(abs, reading.displacements)) > self.model["heights"][-1] / 10
        return bool(far or max(reading.faces) > self.rules["recovery_strain"] or min(reading.faces) < -0.015)

    def _plan(self, before: Reading, here: Reading) -> Move:
        """Push on the freedom that has moved most, both of late and in all."""
        weights = self.stepper.weights
        scores = [0.0] * len(here.displacements)
        for origin, share in ((before, 0.9), (self.path[0], 1.0)):
            moves = [now - then for now, then in zip(here.displacements, origin.displacements, strict=True)]
            largest = max(abs(move) * weights[freedom % len(weights)] for freedom, move in enumerate(moves))
            scores = [old + share * moves[i] * weights[i % len(weights)] / largest for i, old in enumerate(scores)]
        freedom = max(range(len(scores)), key=lambda index: abs(scores[index]))
        expected = [now + self.growth * move for now, move in zip(here.displacements, moves, strict=True)]
        return Move(freedom, self.growth * moves[freedom], expected, 1e-5 * math.hypot(*here.displacements))

    def _round(self, move: Move, share: float, tries: int) -> Reading | None:
        """One viscous step. Where it does not converge, part of it with more viscosity."""
        for _ in range(tries):
            if reading := self.stepper.take(move._replace(relaxation=share), checked=False):
                return reading
            move, share = move._replace(size=move.size / 3), share / 2
        return None

    def _settle(self, move: Move, peak: float) -> tuple[Reading | None, bool]:
        """The state after a move, and whether it may join the path: settled, or else below the peak so far."""
        reading, share, last_change = self._round(move, _CAUTIOUS, 5), _CAUTIOUS, math.inf
        if reading is None:
            return None, False
        for _ in range(MAX_ROUNDS):
            # An element does not look at its sections unless its ends move a little.
            hold = move._replace(size=1e-3 * move.size, expected=reading.displacements)
            before, after = reading, self._round(hold, share, 1)
            if after is None:
                break
            reading, change = after, strain_change(before, after)
            if reading.load < peak * (1 - 50 * SETTLED):
                break
            if change < last_change < math.inf:
                # The rounds to come shrink like a geometric series.
                to_come = abs(reading.load - before.load) / (1 - change / last_change)
                if to_come <= SETTLED * reading.load and self.stepper.balanced(reading):
                    return reading, True
            elif reading.load < peak and last_change < math.inf:
                break  # it is snapping
            share, last_change = _BOLD if change < last_change else _CAUTIOUS, change
        return reading, reading.load < peak and self.stepper.balanced(reading)

    def _arrive(self, move: Move) -> str:
        """The last step passed the target load. Come back to it."""
        size = self.target - self.stepper.history[-1][1].load
        reading = self.stepper.take(Move(None, size, [], move.tolerance, _BOLD))
        if reading is None:
            raise NoAnswer("it could not hold its load")
        self.path.append(reading)
        return "target"
