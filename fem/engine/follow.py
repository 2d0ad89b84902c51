"""Following the fibre model's path through its peak, under displacement control.

Each step controls the freedom that moved most in the step before, and is sized by the strain that it will cause.
A step that passes a peak, a bifurcation or a limiting strain is taken back and cut, until the load that it could hide
is negligible. The path ends only where the load has fallen or a section is exhausted; any other stop is an error.
"""

import math
from typing import Any

from fem.engine.frame import Model
from fem.engine.relax import Relaxer
from fem.engine.stepping import Move, NoAnswer, Reading, Stepper, between, strain_change

End = str | None  # what ended the path, or None while it goes on
SNAPS = "snaps"
MAX_ATTEMPTS = 3000
BEND = 0.05  # of the peak: how far the load should stray from the line of the step before


class Follower:
    """One stage of the loading: the axial load, or the lateral load after it."""

    def __init__(self, stepper: Stepper, start: Reading, target: float = math.inf) -> None:
        self.stepper, self.model, self.target = stepper, stepper.model, target
        self.path = [start]
        self.tolerance = self.model["peak_tolerance"]
        self.step = self.model["first_strain"]  # the largest change of a face strain that the next step aims at
        self.ahead = math.inf  # the same measure, up to a point known to lie past an event
        self.choice = 0  # which of the fastest freedoms to control

    def run(self) -> str:
        """Follow the path, and say what ended it."""
        self._first_step()
        for _ in range(MAX_ATTEMPTS):
            end = self._attempt()
            if not self.model["reversible"] and (end == SNAPS or (end is None and self._past_cracking_peak())):
                return Relaxer(self.stepper, self.path, self.target).run()
            if end:
                return end
        raise NoAnswer(f"it did not reach a peak in {MAX_ATTEMPTS} steps")

    def _past_cracking_peak(self) -> bool:
        here = self.path[-1]
        falling = not here.stable and here.load < self.path[-2].load
        return bool(falling and max(here.faces) < self.model["recovery_strain"])

    def _first_step(self) -> None:
        """A small step of load, which shows how the member starts to move."""
        size = min(self.model["first_lateral_load" if self.stepper.held else "first_axial_load"], self.target / 2)
        for _ in range(8):
            tolerance = 1e-7 * self.model["first_strain"] * self.model["heights"][-1]
            there = self.stepper.take(Move(None, size, [], tolerance))
            if there and there.stable and there.usage < 1 and strain_change(self.path[0], there) < 2 * self.step:
                self.path.append(there)
                return
            if there:
                self.stepper.undo()
            size /= 8
        raise NoAnswer("its first step did not converge")

    def _plan(self) -> tuple[Move, float]:
        """The next move along the line of the last one, and the load that it should gain."""
        before, here = self.path[-2:]
        change = strain_change(before, here)
        top = max(here.faces)
        squeeze = (top - before.faces[here.faces.index(top)]) / change
        limit = max(self.model["strain_step"], 0.06 * top) / max(squeeze, 1e-9)
        self.step = min(self.step, limit, self.ahead)
        if not self.model["reversible"]:  # a long step through cracking fails, and failing is slow
            self.step = min(self.step, 0.25 * max(*map(abs, here.faces), self.model["cracking_strain"]))
        if here.usage > before.usage:
            self.step = min(self.step, change * (1.001 - here.usage) / (here.usage - before.usage))
        ratio = self.step / change
        moves = [ratio * (now - then) for now, then in zip(here.displacements, before.displacements, strict=True)]
        fastest = [max(range(kind, len(moves), 3), key=lambda freedom: abs(moves[freedom])) for kind in range(3)]
        fastest.sort(key=lambda freedom: -abs(moves[freedom]) * self.stepper.weights[freedom % 3])
        freedom = fastest[self.choice % 3]
        expected = [now + move for now, move in zip(here.displacements, moves, strict=True)]
        tolerance = 1e-4 * math.hypot(*moves) + 1e-11 * math.hypot(*expected)
        return Move(freedom, moves[freedom], expected, tolerance), ratio * (here.load - before.load)

    def _attempt(self) -> End:
        here = self.path[-1]
        move, gain = self._plan()
        size = max(map(abs, here.faces))
        smallest = self.step < 1e-7 * size
        peak = max(reading.load for reading in self.path)
        there = self.stepper.take(move)
        if there is None:
            return self._no_convergence(size, peak)

        rise, change = there.load - here.load, strain_change(here, there)
        negligible = max(gain, rise) <= self.tolerance * peak or smallest
        # Where the member is stable the load rises, so a step that loses some has gone back or onto a mirror branch.
        noise = 1e-6 if max(there.faces) < max(here.faces) else 1e-3 if self.model["reversible"] else math.inf
        backwards = here.stable and there.stable and rise < -noise * peak
        if backwards or change == 0:
            self.stepper.undo()
            if backwards and self.step < 0.02 * size and self._push(move.tolerance):
                return None
            return self._no_convergence(size, peak)
        if there.softened and self._spent(here):
            # Beyond its own peak a section snaps, so the step only tells that the peak lies within it.
            if negligible or (not here.stable and self.step < 0.1 * size):
                return "section peak"
            self.ahead = self.step
            return self._cut(0.3)
        if change > 2.5 * self.step and change > 0.02 * size and not smallest:
            return self._cut(0.3)
        if here.stable and not there.stable and not (negligible and change < 0.1 * size):
            if here.load + max(gain, rise) > peak * (1 - 10 * self.tolerance) or there.softened:
                self.ahead = self.step
                return self._cut(0.45)
        elif not here.stable and not there.stable and there.load > self._stable_peak() * 1.0005 and not there.softened:
            return self._wrong_branch()
        elif rise < gain / 3 and gain - rise > BEND * peak and here.load + gain > peak and self.step > 1e-3 * size:
            return self._cut(0.5)
        if there.softened:
            return "section peak" if negligible else self._cut(0.3)
        if there.usage >= 1:
            if there.usage > 1.004 and not (abs(rise) <= self.tolerance * peak or smallest):
                return self._cut(max((1.002 - here.usage) / (there.usage - here.usage), 0.3))
            there = between(here, there, (1 - here.usage) / (there.usage - here.usage))
            if there.load < self.target:
                self.path.append(there)
                return "ultimate strain"
        if there.load >= self.target:
            return self._arrive(move.tolerance)

        self.path.append(there)
        self.choice = 0
        if self._has_fallen(there, peak):
            return "fallen"
        self._grow(change, abs(rise - gain) / (BEND * max(peak, there.load)), here.stable and not there.stable)
        return None

    def _push(self, tolerance: float) -> bool:
        """A step of load. Concrete that stiffens can straighten a bowed column, whose sway then turns a corner."""
        here = self.path[-1]
        there = self.stepper.take(Move(None, 0.01 * here.load, [], tolerance))
        near = there and strain_change(here, there) < 0.1 * max(map(abs, here.faces))
        if there and near and there.stable and there.usage < 1 and there.load < self.target:
            self.path.append(there)
            self.step, self.ahead = strain_change(here, there), math.inf
            return True
        if there:
            self.stepper.undo()
        return False

    def _grow(self, change: float, error: float, past_peak: bool) -> None:
        size = max(map(abs, self.path[-1].faces))
        left = self.ahead - self.step
        if past_peak or left < 0.05 * self.step:
            self.ahead = math.inf
        else:
            self.ahead = left
        self.step = max(change, self.step / 2) * min(0.75 / math.sqrt(error + 1e-9), 3.0)
        if len(self.path) == 3:
            self.step = max(self.step, self.model["first_strain"])
        if past_peak and self.tolerance == self.model["peak_tolerance"]:
            self.step = max(self.step, 0.01 * size)
        self.step = min(self.step, max(self.model["growth"] * size, self.model["first_strain"]), self.ahead / 2)
        if self.ahead < math.inf:
            before, here = self.path[-2:]
            if (here.load - before.load) * self.ahead / change <= self.tolerance * here.load:
                self.step = self.ahead

    def _has_fallen(self, there: Reading, peak: float) -> bool:
        # After concrete with a tensile strength cracks, the load may dip far and still recover.
        cracked = (
            max(there.faces) > self.model["recovery_strain"]
            or max(map(abs, there.displacements)) > self.model["heights"][-1] / 10
        )
        return bool(cracked and there.load < (1 - self.model["fall"]) * peak)

    def _stable_peak(self) -> float:
        """The highest load at or just beyond a stable point."""
        return max(after.load for before, after in zip(self.path, self.path[1:], strict=False) if before.stable)

    def _spent(self, reading: Reading) -> bool:
        return bool(max(reading.faces) > self.model["softening_strain"])

    def _cut(self, share: float) -> End:
        self.stepper.undo()
        self.step *= share
        return None

    def _no_convergence(self, size: float, peak: float) -> End:
        here = self.path[-1]
        if not self.model["reversible"] and self.step < 0.1 * size:
            return SNAPS
        fallen = not here.stable and here.load < peak * (1 - 1e-6)
        if fallen and self._spent(here) and self.step < 0.1 * size:
            return "stopped after the peak"
        if self.step > 3e-3 * size:
            self.step /= 3
            return None
        # At a kink the controlled freedom may turn back, so try the others before a shorter step.
        self.choice += 1
        if self.choice % 3:
            return None
        if fallen and self.choice >= 6:
            return "stopped after the peak"
        if self.choice == 3 and self.stepper.exhausted(here):
            return "section peak"
        if self.step < 1e-8 * size:
            raise NoAnswer(f"it stopped converging at {here.load / 1000:.6g} kN, before a peak or the ultimate strain")
        self.step /= 5
        return None

    def _wrong_branch(self) -> End:
        """An unstable path whose load still rises has passed a bifurcation. Go back, and approach it more finely."""
        if self.tolerance < 1e-9:
            raise NoAnswer(f"it found no path beyond the bifurcation at {self.path[-1].load / 1000:.6g} kN")
        count = 1
        while not self.path[-1].stable:
            passed = self.path.pop()
            count += 1
        self.stepper.undo(count)
        self.tolerance /= 10
        self.ahead = strain_change(self.path[-1], passed)
        self.step = self.ahead / 3
        return None

    def _arrive(self, tolerance: float) -> End:
        """Replace the step that passed the target load with one that ends on it."""
        self.stepper.undo()
        there = self.stepper.take(Move(None, self.target - self.path[-1].load, [], tolerance / 100))
        if there and there.stable:
            self.path.append(there)
            return "target"
        if there:
            self.stepper.undo()
        self.step /= 2
        return None


def follow(ops: Any, model: Model) -> tuple[list[Reading], str, bool, int]:
    """The path of the load that grows, what ended it, whether the axial load was held, and the steps cut."""
    stepper = Stepper(ops, model)
    stage = Follower(stepper, stepper.read(), model["held_load"] or math.inf)
    end = "target" if model["held_load"] == 0 else stage.run()
    if end == "target":
        stage = Follower(stepper, stepper.hold())
        end = stage.run()
    return stage.path, end, stepper.held, stepper.cuts
