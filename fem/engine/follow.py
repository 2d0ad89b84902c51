"""Following the fibre model's path through its peak, under displacement control.

Each step controls the freedom that moved most in the step before, and is sized by the strain that it will cause.
A step that passes a peak, a bifurcation or a limiting strain is taken back and cut, until the load that it could hide
is negligible. The path ends where the load has fallen, or a section or the soil is spent; any other stop is an error.
"""

import math
from typing import Any, NamedTuple

from fem.engine.description import FibreModel
from fem.engine.stepping import Move, NoAnswer, Reading, Stepper, between, short_of_the_peak, strain_change
from fem.engine.viscous import Relaxer

End = str | None  # what ended the path, or None while it goes on
SNAPS = "snaps"
MAX_ATTEMPTS = 3000
MAX_FAILURES_PAST_THE_PEAK = 30  # a falling path that fails this often goes to and fro, and will not rise again

# Shares of the peak load.
BEND = 0.05  # how far the load should stray from the line of the step before
STILL_RISING = 5e-4  # an unstable path that climbs this far above the last stable load has passed a bifurcation
UNLOADING_NOISE, LOADING_NOISE = 1e-6, 1e-3  # a stable step may lose this much, if its strains fall and if they rise
PUSHES = 1e-2, 1e-3  # a step of load round a corner: long enough to get clear of it, and short enough to stay stable
NEAR_THE_PEAK = 10  # times the tolerance: a loss of stability further below the peak than this cannot move it

# Shares of the largest strain, for the length of a step.
MODERATE = 0.1  # it crosses one event at most
SHORT = 0.02  # it is as good as straight
AFTER_THE_PEAK = 0.01  # to go on with, as the steps that closed in on the peak were tiny
KINK = 3e-3  # failing at this length is cured by another freedom sooner than by a shorter step
HIDES_NOTHING = 1e-3  # it cannot hide a peak and a valley
SMALLEST = 1e-7  # rounding takes over
SQUEEZE = 0.06  # what a step may add to the largest compression, once that is more than `strain_step`
THROUGH_CRACKING = 0.25  # a longer step fails, and failing is slow

LEVEL = 0.02  # of the slope from the origin
OVERSHOOT = 2.5  # a step that moves this many times as far as planned has jumped
PAST_THE_LIMIT = 0.004  # of a limiting strain: near enough to interpolate back to it
WARY_STEPS = 2  # after a failure, so that the next steps do not run into it again
HELD_GROWTH = 2.0  # on the steps of a load that will be held, whose path is drawn nowhere
MAX_GROWTH, SAFETY = 3.0, 0.75  # of a step over the one before it, and on its estimated length


class Attempt(NamedTuple):
    """A step that converged, and is yet to be judged."""

    here: Reading
    there: Reading
    move: Move
    gain: float  # of load, if the path had gone straight on
    size: float  # the largest strain before it
    peak: float  # the highest load before it
    change: float  # the largest change of a strain

    @property
    def rise(self) -> float:
        return self.there.load - self.here.load


class Follower:
    """One stage of the loading. Each event's method tells what ended the path, or None if it goes on."""

    def __init__(self, stepper: Stepper, start: Reading, target: float = math.inf) -> None:
        self.stepper, self.model, self.target = stepper, stepper.model, target
        self.rules, self.path = stepper.rules, [start]
        self.tolerance = self.rules["peak_tolerance"]
        self.step = self.model["first_strain"]  # the largest change of a face strain that the next step aims at
        self.ahead = math.inf  # the same measure, up to a point known to lie past an event
        self.choice = 0  # which of the fastest freedoms to control
        self.wary = 0  # for so many steps more, their length does not grow
        self.failures = 0  # since the member was last stable

    def run(self) -> str:
        """Follow the path, and say what ended it."""
        self._first_step()
        for _ in range(MAX_ATTEMPTS):
            end = self._attempt()
            if not self.rules["reversible"] and (end == SNAPS or (end is None and self._past_cracking_peak())):
                return Relaxer(self.stepper, self.path, self.target).run()
            if end:
                return end
        raise NoAnswer(f"it did not reach a peak in {MAX_ATTEMPTS} steps")

    def _past_cracking_peak(self) -> bool:
        here = self.path[-1]
        falling = not here.stable and here.load < self.path[-2].load
        return bool(falling and max(here.faces) < self.rules["recovery_strain"])

    def _first_step(self) -> None:
        """A small step of load, which shows how the member starts to move."""
        size = min(self.model["stages"][self.stepper.stage]["first_load"], self.target / 2)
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
        limit = max(self.rules["strain_step"], SQUEEZE * top) / max(squeeze, 1e-9)
        self.step = min(self.step, limit, self.ahead)
        if not self.rules["reversible"]:
            self.step = min(self.step, THROUGH_CRACKING * max(*map(abs, here.faces), self.rules["cracking_strain"]))
            self.step = min(self.step, short_of_the_peak(self.path, self.tolerance) if here.stable else math.inf)
        if here.usage > before.usage:
            self.step = min(self.step, change * (1 + PAST_THE_LIMIT / 4 - here.usage) / (here.usage - before.usage))
        ratio = self.step / change
        moves = [ratio * (now - then) for now, then in zip(here.displacements, before.displacements, strict=True)]
        width = self.stepper.width
        sizes = list(map(abs, moves))
        fastest = [max(range(kind, len(moves), width), key=sizes.__getitem__) for kind in range(width)]
        fastest.sort(key=lambda freedom: -sizes[freedom] * self.stepper.weights[freedom % width])
        freedom = fastest[self.choice % 3]
        expected = [now + move for now, move in zip(here.displacements, moves, strict=True)]
        tolerance = 1e-4 * math.hypot(*moves) + 1e-11 * math.hypot(*expected)
        return Move(freedom, moves[freedom], expected, tolerance), ratio * (here.load - before.load)

    def _attempt(self) -> End:
        """Try one step, and deal with what it meets."""
        here = self.path[-1]
        move, gain = self._plan()
        size, peak = here.size, max(reading.load for reading in self.path)
        if here.stable and here.load + gain > self.target and self._reaches_the_target(move.tolerance):
            return "target"
        # Beyond a section's own peak there is no equilibrium to be found, however long it is sought.
        may_snap = self.rules["reversible"] and self._spent(here)
        short = self.step < (KINK / 10 if may_snap else SHORT) * size
        there = self.stepper.take(move, thorough=short or not self.rules["reversible"])
        if there is None:
            nothing_to_gain = may_snap and gain <= self.tolerance / 3 * peak and self.step < SHORT * size
            if nothing_to_gain and here.stable and self.stepper.determinate and self.stepper.exhausted(here):
                return "section peak"
            return self._no_convergence(size, peak)
        tried = Attempt(here, there, move, gain, size, peak, strain_change(here, there))
        if tried.change == 0 or self._went_backwards(tried):
            return self._turned_back(tried)
        if there.softened and self._spent(here):
            return self._section_snapped(tried)
        if self._jumped(tried):
            return self._cut(0.3)
        if self._passed_the_peak(tried):
            if self._may_hide_the_peak(tried):
                self.ahead = self.step
                return self._cut(0.45)
        elif self._rises_unstable(tried):
            return self._wrong_branch()
        elif self._bent_sharply(tried):
            return self._cut(0.5)
        if there.softened:
            return "section peak" if self._negligible(tried) else self._cut(0.3)
        return self._reached_a_limit(tried) if there.usage >= 1 else self._accept(tried)

    def _negligible(self, tried: Attempt) -> bool:
        return max(tried.gain, tried.rise) <= self.tolerance * tried.peak or self.step < SMALLEST * tried.size

    def _went_backwards(self, tried: Attempt) -> bool:
        """Where the member is stable the load rises, so a step that loses some has gone back, or to a mirror image.

        Concrete that cracks does lose load while its strains rise.
        """
        here, there, reversible = tried.here, tried.there, self.rules["reversible"]
        if max(there.faces) < max(here.faces):  # from just past the peak too, it can go back the way that it came
            return there.stable and (here.stable or reversible) and tried.rise < -UNLOADING_NOISE * tried.peak
        return here.stable and there.stable and reversible and tried.rise < -LOADING_NOISE * tried.peak

    def _turned_back(self, tried: Attempt) -> End:
        self.stepper.undo()
        at_a_corner = tried.here.stable and self._went_backwards(tried) and self.step < SHORT * tried.size
        if at_a_corner and self._push(tried.move.tolerance):
            return None
        return self._no_convergence(tried.size, tried.peak)

    def _section_snapped(self, tried: Attempt) -> End:
        """Beyond its own peak a section snaps, so the step only tells that the peak lies within it."""
        if self._negligible(tried) or (not tried.here.stable and self.step < MODERATE * tried.size):
            return "section peak"
        self.ahead = self.step
        return self._cut(0.3)

    def _jumped(self, tried: Attempt) -> bool:
        """Where bars start to yield the strains run ahead of the plan, which does no harm on a stable, rising path."""
        climbs = tried.here.stable and tried.there.stable and tried.rise > tried.gain / 3 > 0
        usual = self.rules["growth"] if climbs and self.rules["reversible"] else SHORT
        return tried.change > max(OVERSHOOT * self.step, usual * tried.size) and self.step >= SMALLEST * tried.size

    def _passed_the_peak(self, tried: Attempt) -> bool:
        """Whether stability was lost, in a step too long to tell where."""
        located = self._negligible(tried) and tried.change < MODERATE * tried.size
        return tried.here.stable and not tried.there.stable and not located

    def _may_hide_the_peak(self, tried: Attempt) -> bool:
        highest = tried.here.load + max(tried.gain, tried.rise)
        margin = NEAR_THE_PEAK * self.tolerance if tried.change > HIDES_NOTHING * tried.size else 0.0
        return highest > tried.peak * (1 - margin) or tried.there.softened

    def _rises_unstable(self, tried: Attempt) -> bool:
        there = tried.there
        unstable = not tried.here.stable and not there.stable and not there.softened
        return unstable and there.load > (1 + STILL_RISING) * self._stable_peak()

    def _bent_sharply(self, tried: Attempt) -> bool:
        """Whether the step gained so much less than expected that a higher load may lie within it."""
        lost = tried.rise < tried.gain / 3 and tried.gain - tried.rise > BEND * tried.peak
        return lost and tried.here.load + tried.gain > tried.peak and self.step > HIDES_NOTHING * tried.size

    def _reached_a_limit(self, tried: Attempt) -> End:
        """The step has passed a limiting strain."""
        here, there = tried.here, tried.there
        level = abs(tried.rise) <= self.tolerance * tried.peak or self.step < SMALLEST * tried.size
        if there.usage > 1 + PAST_THE_LIMIT and not level:
            return self._cut(max((1 + PAST_THE_LIMIT / 2 - here.usage) / (there.usage - here.usage), 0.3))
        at_limit = between(here, there, (1 - here.usage) / (there.usage - here.usage))
        if at_limit.load >= self.target:
            return self._arrive(tried.move.tolerance)
        self.path.append(at_limit)
        shares = self.stepper.shares_of_limits(there.displacements, there.strains, there.faces)
        return next((name for name, share in shares.items() if share == there.usage), "ultimate strain")

    def _accept(self, tried: Attempt) -> End:
        here, there = tried.here, tried.there
        if there.load >= self.target:
            return self._arrive(tried.move.tolerance)
        self.path.append(there)
        self.choice = 0
        if there.stable:
            self.failures = 0
        if self._has_fallen(there, tried.peak):
            return "fallen"
        strayed = abs(tried.rise - tried.gain) / (BEND * max(tried.peak, there.load))
        self._grow(tried.change, strayed, here.stable and not there.stable)
        return None

    def _push(self, tolerance: float) -> bool:
        """A step of load. The sway turns a corner where stiffening concrete, or yielding bars, straighten a column."""
        here = self.path[-1]
        for share in PUSHES:
            there = self.stepper.take(Move(None, share * here.load, [], tolerance))
            near = there and strain_change(here, there) < MODERATE * here.size
            if there and near and there.stable and there.usage < 1 and there.load < self.target:
                self.path.append(there)
                self.step, self.ahead = strain_change(here, there), math.inf
                return True
            if there:
                self.stepper.undo()
        return False

    def _grow(self, change: float, error: float, past_peak: bool) -> None:
        """Size the next step. `error` is how far the last one strayed, which goes with the square of its length."""
        size = self.path[-1].size
        left = self.ahead - self.step
        if past_peak or left < 0.05 * self.step:
            self.ahead = math.inf
        else:
            self.ahead = left
        growth, self.wary = 1.0 if self.wary else MAX_GROWTH, max(self.wary - 1, 0)
        self.step = max(change, self.step / 2) * min(SAFETY / math.sqrt(error + 1e-9), growth)
        if len(self.path) == 3:
            self.step = max(self.step, self.model["first_strain"])
        if past_peak and self.tolerance == self.rules["peak_tolerance"]:
            self.step = max(self.step, AFTER_THE_PEAK * size)
        growth = self.rules["growth"] * (1 if self.target == math.inf else HELD_GROWTH)
        self.step = min(self.step, max(growth * size, self.model["first_strain"]), self.ahead / 2)
        if self.ahead < math.inf:
            before, here = self.path[-2:]
            if (here.load - before.load) * self.ahead / change <= self.tolerance * here.load:
                self.step = self.ahead

    def _has_fallen(self, there: Reading, peak: float) -> bool:
        # After concrete with a tensile strength cracks, the load may dip far and still recover.
        cracked = (
            max(there.faces) > self.rules["recovery_strain"]
            or max(map(abs, there.displacements)) > self.model["heights"][-1] / 10
        )
        return bool(cracked and there.load < (1 - self.rules["fall"]) * peak)

    def _stable_peak(self) -> float:
        """The highest load at or just beyond a stable point."""
        return max(after.load for before, after in zip(self.path, self.path[1:], strict=False) if before.stable)

    def _spent(self, reading: Reading) -> bool:
        return bool(max(reading.faces) > self.rules["softening_strain"])

    def _cut(self, share: float) -> End:
        self.stepper.undo()
        self.step *= share
        return None

    def _no_convergence(self, size: float, peak: float) -> End:
        here = self.path[-1]
        if not self.rules["reversible"] and self.step < MODERATE * size:
            return SNAPS
        fallen = not here.stable and here.load < peak * (1 - 1e-6)
        self.failures += fallen
        if fallen and self.step < MODERATE * size and (self._spent(here) or self.failures > MAX_FAILURES_PAST_THE_PEAK):
            return "stopped after the peak"
        if self.step > KINK * size:
            self.step, self.wary = self.step / 3, WARY_STEPS
            return None
        # At a kink the controlled freedom may turn back, so try the others before a shorter step.
        self.choice += 1
        if self.choice % 3:
            return None
        if fallen and self.choice >= 6:
            return "stopped after the peak"
        if self.choice == 3 and self.stepper.exhausted(here):
            return "section peak"
        if self.choice == 3 and self._is_level() and self.stepper.soil_is_spent(here):
            return "soil limit"  # the pile is a mechanism, which would move on to that limit under this load
        if self.step < SMALLEST / 10 * size:
            raise NoAnswer(f"it stopped converging at {here.load / 1000:.6g} kN, before a peak or the ultimate strain")
        self.step /= 5
        return None

    def _is_level(self) -> bool:
        """Whether the last step gained next to nothing for its length."""
        before, here = self.path[-2:]
        return (here.load - before.load) * here.size <= LEVEL * here.load * strain_change(before, here)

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
        if self._reaches_the_target(tolerance):
            return "target"
        self.step /= 2
        return None

    def _reaches_the_target(self, tolerance: float) -> bool:
        here = self.path[-1]
        there = self.stepper.take(Move(None, self.target - here.load, [], tolerance / 100))
        if there and there.stable and there.usage < 1 and strain_change(here, there) < OVERSHOOT * self.step:
            self.path.append(there)
            return True
        if there:
            self.stepper.undo()
        return False


def follow(ops: Any, model: FibreModel) -> tuple[list[Reading], str, int, int]:
    """The path of the stage in which the member fails, what ended it, that stage's number, and the steps cut."""
    stepper = Stepper(ops, model)
    start = stepper.read()
    while True:
        follower = Follower(stepper, start, model["stages"][stepper.stage]["target"])
        try:
            end = follower.run()
        except NoAnswer as error:
            if follower.target == math.inf:
                error.carried = max((reading.load for reading in follower.path if reading.stable), default=0.0)
            raise
        if end != "target":
            return follower.path, end, stepper.stage, stepper.cuts
        start = stepper.next_stage()
