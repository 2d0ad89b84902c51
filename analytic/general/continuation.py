"""Following a member's equilibrium path through its peak.

Each step prescribes the face strain that is changing fastest, so neither a peak of the load nor a turn of the
deflection stops it. A step that passes a peak, a bifurcation or a section's own peak is taken again shorter, until
the load that it could hide is negligible.
"""

from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from analytic.general.equilibrium import Control, Member, Point
from cases import Unsolved
from cases.arrays import Array
from cases.units import KN

End = Literal[
    "ultimate strain", "section peak", "fallen", "target", "deflection limit", "stretch limit", "soil limit", "rupture"
]

_MAX_STEPS = 1500

# Shares of the load.
_PEAK_TOLERANCE = 2e-5  # what a step over an event may hide: far below the error of the stations
_FALL = 0.1  # of the peak: no second peak was ever found beyond such a fall
_BEND = 0.025  # how far a step may stray from its tangent, which keeps it on its branch
_DIP = 2e-4  # a step that gains this much less than both its tangents may have passed a peak and a valley
_LEVEL = 5e-4  # a path that gains less over a short step has nothing left to give
_PUSH = 3e-3  # a step of load round a corner: short enough to stay stable, and long enough to get clear of it

# Shares of the largest strain, for the length of a step.
_SHORT = 0.02  # its tangent bounds what it can gain
_FRESH = 0.01  # to go on with after an event, when nothing is known of the path ahead
_STALLED = 1e-3  # past the peak, failing at this length ends the path
_AT_A_KINK = 1e-4  # failing at this length is not cured by a shorter step
_SMALLEST = 1e-7  # rounding takes over
_ONTO_A_BRANCH = (2e-3, 5e-4, 1e-2, 1e-4)  # tried in turn

_PAST_A_LIMIT = 5e-4  # of a limit in uplift, or of rupture: a step that ends this near it has reached it
_STEPS_TO_ULTIMATE = 10  # at least, so that the figures have a curve to show
_JUST_SHORT = 0.97  # of the way to an event: a step that should land before it
_JUST_PAST = 1.3  # and one that should land beyond it, even if the estimate is poor
_MAX_GROWTH = 2.5  # of a step over the one before it
_SAFETY = 0.7  # on a step's estimated length


class Trace(NamedTuple):
    points: list[Point]
    end: End


class _Step(NamedTuple):
    """One attempt, from `here` along the tangent. Lengths are changes of the controlled strain."""

    here: Point
    control: Control
    direction: Array  # of the values, for a unit of length
    rates: Array  # of the face strains, likewise
    length: float
    size: float  # the largest strain so far

    @property
    def gain(self) -> float:
        """Of load, if the path were straight."""
        return float(self.direction[-1] * self.length)

    @property
    def negligible(self) -> bool:
        return abs(self.gain) <= _PEAK_TOLERANCE * self.here.load and self.length <= _SHORT * self.size

    def shorter_than(self, share: float) -> bool:
        return self.length < share * self.size


def follow(member: Member, start: Array, target: float = np.inf) -> Trace:
    """The path from `start` until the load reaches `target`, or until its highest point is known."""
    follower = _Follower(member, start, target)
    try:
        for _ in range(_MAX_STEPS):
            if end := follower.advance():
                return Trace(follower.points, end)
        raise Unsolved(f"the general method did not reach a peak in {_MAX_STEPS} steps")
    except Unsolved as error:
        if target == np.inf:  # a load that will be held tells nothing of the one that grows after it
            error.carried = max((point.load for point in follower.points if point.stable), default=0.0)
        raise


class _Follower:
    """Each event's method tells what ended the path, or None if it goes on."""

    def __init__(self, member: Member, start: Array, target: float) -> None:
        first = member.solve(start, None, np.inf)
        if first is None:
            raise Unsolved("the general method found no equilibrium to start from")
        self.member, self.target, self.ultimate = member, target, member.problem.concrete.ultimate_strain
        self.points, self.peak = [first], 0.0
        lengths = member.problem.effective_length * member.statics.length_ratios
        buckling_strain = (member.half_size / lengths[:, None]).min() ** 2  # well below the true one
        self.length = min(self.ultimate / _STEPS_TO_ULTIMATE, buckling_strain / 4)  # of the next step
        self.squash_load = member.squash_load()
        self.beyond: Point | None = None  # the nearest point known to lie past an event
        self.passed_a_limit = False  # the last try did, so the next must not be lengthened

    def advance(self) -> End | None:
        """Try one step, and deal with what it meets."""
        here = self.points[-1]
        # A straight member can reach the squash load of a section, where no stiffness is left to steer by.
        if here.load >= (1 - _PEAK_TOLERANCE) * self.squash_load and self.target > self.squash_load:
            return "section peak"
        step = self._plan(here)
        there = self._take(step)
        if there is None:
            return self._no_convergence(step)
        if self._rounds_a_corner(step, there):
            return None
        if there.softened and not here.stable:
            return "section peak" if step.shorter_than(_SHORT) else self._retry(1 / 3)
        if here.stable and not there.stable:
            return self._lost_stability(step, there)
        if not step.shorter_than(_SMALLEST) and self._left_its_branch(step, there):
            return self._retry(1 / 2)
        return self._accept(step, there)

    def _plan(self, here: Point) -> _Step:
        member = self.member
        strains, rates = member.faces(here.values), member.faces(here.tangent)
        face = int(np.abs(rates).argmax())
        direction, rates = here.tangent / abs(rates[face]), rates / abs(rates[face])
        control = member.face_control(face, np.sign(rates[face]))
        size = max(np.abs(strains).max(), self.length)
        length = min(self.length, self.ultimate / _STEPS_TO_ULTIMATE / max(rates[strains.argmax()], 1e-9))
        if self.beyond is not None:
            length = min(length, _towards(member, control, here, direction[-1], self.beyond))
        room = (self.ultimate - strains) / np.maximum(rates, 1e-30)
        may_grow = self.beyond is None and not self.passed_a_limit
        if room.min() <= (1.05 if may_grow else 1.0) * length:  # leave no sliver of a step before the end
            length, control = float(room.min()), member.face_control(int(room.argmin()), 1.0)
        self.length = length
        return _Step(here, control, direction, rates, length, size)

    def _take(self, step: _Step) -> Point | None:
        there = self.member.solve(step.here.values + step.length * step.direction, step.control, 2 * step.length)
        if there is not None and self.member.faces(there.values).max() > self.ultimate * (1 + 1e-9):
            return _at_ultimate(self.member, step.here, there, step.length)
        return there

    def _retry(self, share: float) -> End | None:
        self.length *= share
        return None

    def _no_convergence(self, step: _Step) -> End | None:
        here = step.here
        if not here.stable and step.shorter_than(_STALLED):
            return "fallen"
        if not (step.shorter_than(_SMALLEST) or (step.negligible and step.shorter_than(_AT_A_KINK))):
            return self._retry(1 / 3)
        # At a kink the controlled strain may turn back. See where the member is soft just beyond it.
        nudged = Point(here.values + 2 * _AT_A_KINK * step.size * step.direction, step.direction, False, False)
        there = _onto_branch(self.member, here, nudged, step.size)
        if there is not None:
            self.length, self.beyond = _ONTO_A_BRANCH[0] * step.size, None
            return self._accept(step, there)
        if self.member.has_plastic_hinge(nudged):
            return "section peak"
        raise Unsolved(f"the general method stopped converging at {here.load / KN:.6g} kN, before a peak")

    def _rounds_a_corner(self, step: _Step, there: Point) -> bool:
        """Concrete that stiffens can straighten a bowed column, whose strains then turn back. Take a step of load."""
        here, member = step.here, self.member
        if not (here.stable and there.stable and there.tangent[-1] < 0 and step.shorter_than(_FRESH)):
            return False
        load = (1 + _PUSH) * here.load
        pushed = member.solve(np.append(here.values[:-1], load), None, _MAX_GROWTH * _SHORT * step.size)
        if not (pushed and pushed.stable and member.faces(pushed.values).max() < self.ultimate and load < self.target):
            return False
        self.points.append(pushed)
        self.peak, self.length, self.beyond = max(self.peak, load), _FRESH * step.size, None
        return True

    def _lost_stability(self, step: _Step, there: Point) -> End | None:
        """The step has passed a peak, a bifurcation or a section's own peak."""
        if not (step.negligible or step.shorter_than(_SMALLEST)):
            self.beyond = there
            return self._retry(_JUST_SHORT)
        self.beyond = None
        if there.softened:
            return "section peak"
        if there.tangent[-1] > 0:  # unstable and still rising: the path has branched, and this is the wrong arm
            branch = _onto_branch(self.member, step.here, there, step.size)
            gain = abs(_rate(self.member, step.control, there)) * _SHORT * step.size
            if branch is None and gain < _LEVEL * there.load:
                return "fallen"  # a hinge has formed, and whichever way it goes on, the load is at its highest
            if branch is None:
                raise Unsolved(
                    f"the general method found no path beyond the bifurcation at {step.here.load / KN:.6g} kN"
                )
            there = branch
        self.length = max(self.length, _FRESH * step.size)
        return self._accept(step, there)

    def _left_its_branch(self, step: _Step, there: Point) -> bool:
        if there.stable and not step.negligible and _jumped(self.member, step, there):
            return True
        return _strays(self.member, step, there, max(self.peak, there.load))

    def _accept(self, step: _Step, there: Point) -> End | None:
        deflected, stretched, ruptured = self.member.shares_of_limits(there.values)
        used = max(deflected, stretched, ruptured)
        self.passed_a_limit = used > 1 + _PAST_A_LIMIT and not step.shorter_than(_SMALLEST)
        if self.passed_a_limit:
            before = max(self.member.shares_of_limits(step.here.values))
            return self._retry(min((1 - before) / (used - before), _JUST_SHORT))
        if there.load >= self.target:
            return self._arrive(step.here, there)
        self.points.append(there)
        self.peak = max(self.peak, there.load)
        strains = self.member.faces(there.values)
        if strains.max() >= self.ultimate * (1 - 1e-9):
            return (
                "ultimate strain" if self.member.concrete_faces(there.values).max() == strains.max() else "soil limit"
            )
        if used >= 1 - _PAST_A_LIMIT:
            if ruptured == used:
                return "rupture"
            return "deflection limit" if deflected > stretched else "stretch limit"
        if there.softened:
            return "section peak"
        if there.load < (1 - _FALL) * self.peak:
            return "fallen"
        if (
            self.beyond is not None
            and self.member.measure(step.control, self.beyond.values - there.values) <= 1e-9 * step.size
        ):
            self.beyond = None
        # A step strays from its tangent by the square of its length.
        strayed = abs(there.load - step.here.load - step.gain) / (_BEND * self.peak) if self.peak > 0 else 0.0
        self.length = min(
            self.length * min(_SAFETY / np.sqrt(strayed + 1e-9), _MAX_GROWTH), _SAFETY * np.abs(strains).max()
        )
        return None

    def _arrive(self, here: Point, there: Point) -> End | None:
        """Replace the step that passed the target load with one that ends on it."""
        share = (self.target - here.load) / (there.load - here.load)
        arrived = self.member.solve(here.values + share * (there.values - here.values), None, 2 * self.length)
        if arrived is None or not arrived.stable:
            return self._retry(1 / 2)
        self.points.append(arrived)
        return "target"


def _rate(member: Member, control: Control, point: Point) -> float:
    """The slope of the load by the controlled strain."""
    return float(point.tangent[-1] / (member.measure(control, point.tangent) or 1e-30))


def _towards(member: Member, control: Control, here: Point, slope: float, beyond: Point) -> float:
    """A step towards the event that lies before `beyond`, or onto `beyond` once the two are close enough."""
    width = member.measure(control, beyond.values - here.values)
    if width <= 0:
        return np.inf
    if slope * width <= _PEAK_TOLERANCE * here.load:
        is_short = width <= _SHORT * np.abs(member.faces(here.values)).max()
        return 1.001 * width if is_short else 0.6 * width  # onto it, or first near enough for a short step
    last = _rate(member, control, beyond)
    if beyond.softened or last >= 0:
        return width / 2
    crossing = (beyond.load - here.load - last * width) / ((slope - last) * width)  # of the two tangents
    smooth = abs(crossing - 0.5) < 0.12  # a parabola's tangents cross halfway, and those at a kink anywhere
    aim = slope / (slope - last) if smooth else crossing
    # Land just short of the peak if it is far, and just past it if the load to be gained is small.
    close = slope * aim * width <= _SAFETY * _PEAK_TOLERANCE * here.load
    return width * float(np.clip(aim * (_JUST_PAST if close else _JUST_SHORT), 0.02, _JUST_SHORT))


def _jumped(member: Member, step: _Step, there: Point) -> bool:
    """Whether a stable point lies on another branch, such as the mirror image of a buckled one."""
    here, expected = step.here, step.length * step.rates
    surprise = np.abs(member.faces(there.values - here.values) - expected).max()
    return bool(there.tangent[-1] < 0 or (here.load > 0 and surprise > 1.5 * np.abs(expected).max()))


def _strays(member: Member, step: _Step, there: Point, peak: float) -> bool:
    """Whether the step bends so much that it may have hidden a peak or left its branch."""
    here, gain, rise = step.here, step.gain, there.load - step.here.load
    if abs(rise - gain) > _BEND * peak and here.load > 0:
        return True
    if not there.stable and there.tangent[-1] > 0:
        return here.stable
    dips = rise < min(gain, _rate(member, step.control, there) * step.length) - _DIP * peak
    return dips and here.load + gain > peak


def _at_ultimate(member: Member, here: Point, there: Point, step: float) -> Point | None:
    """The point between two at which the first face reaches the ultimate strain."""
    ultimate = member.problem.concrete.ultimate_strain
    before, after = member.faces(here.values), member.faces(there.values)
    shares = (ultimate - before) / np.maximum(after - before, 1e-30)
    guess = here.values + shares.min() * (there.values - here.values)
    point = member.solve(guess, member.face_control(int(shares.argmin()), 1.0), 2 * step)
    return point if point is not None and member.faces(point.values).max() <= ultimate * (1 + 1e-6) else None


def _onto_branch(member: Member, here: Point, unstable: Point, size: float) -> Point | None:
    """A step along the buckling mode, if possible the way that the member already leans."""
    mode = member.buckling_mode(unstable)
    curvature = member.split(mode)[1]
    lean = (member.stations.weight * curvature * member.split(here.tangent)[1]).sum()
    strains = curvature * member.half_size
    station = int(np.abs(strains).max(axis=0).argmax())
    along_the_mode = strains[:, station] * member.half_size[:, station]
    for sign, step in product(np.copysign(1.0, lean) * np.array([1, -1]), size * np.array(_ONTO_A_BRANCH)):
        control = Control(station, 0.0, sign * along_the_mode)
        point = member.solve(here.values + sign * step * mode, control, 2 * step)
        # A stable point under a lower load lies back along the way that the member came.
        if point is not None and (point.load >= here.load if point.stable else point.tangent[-1] <= 0):
            return point
    return None
