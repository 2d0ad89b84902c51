"""Following a member's equilibrium path through its peak.

Each step prescribes the face strain that is changing fastest, so neither a peak of the load nor a turn of the
deflection stops it. A step that passes a peak, a bifurcation or a section's own peak is taken again shorter, until
the load that it could hide is negligible.
"""

from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from analytic.equilibrium import Control, Member, Point
from cases import Unsolved
from cases.arrays import Array

End = Literal["ultimate strain", "section peak", "fallen", "target"]

_PEAK_TOLERANCE = 2e-5  # of the load
_FALL = 0.1  # of the peak: no second peak was ever found beyond such a fall
_BEND = 0.025  # of the load: how far a step may stray from its tangent
_MAX_STEPS = 1500


class Trace(NamedTuple):
    points: list[Point]
    end: End


def follow(member: Member, start: Array, target: float = np.inf) -> Trace:
    """The path from `start` until the load reaches `target`, or until its highest point is known."""
    first = member.solve(start, None, np.inf)
    if first is None:
        raise Unsolved("the general method found no equilibrium to start from")
    ultimate = member.case.concrete.ultimate_strain
    points, peak = [first], 0.0
    step = min(ultimate / 10, (member.half_depth.min() / member.case.effective_length) ** 2 / 4)
    # A straight member can reach the squash load of a section, where no stiffness is left to steer by.
    ceiling = member.squash_load() if member.held is None else np.inf
    beyond: Point | None = None  # the nearest point known to lie past an event
    for _ in range(_MAX_STEPS):
        here = points[-1]
        if here.load >= (1 - _PEAK_TOLERANCE) * ceiling and target > ceiling:
            return Trace(points, "section peak")
        strains, rates = member.faces(here.values), member.faces(here.tangent)
        face = int(np.abs(rates).argmax())
        direction, rates = here.tangent / abs(rates[face]), rates / abs(rates[face])
        control = member.face_control(face, np.sign(rates[face]))
        size = max(np.abs(strains).max(), step)
        slope = direction[-1]
        step = min(step, ultimate / 10 / max(rates[strains.argmax()], 1e-9))
        if beyond is not None:
            step = min(step, _towards(member, control, here, slope, beyond))
        room = (ultimate - strains) / np.maximum(rates, 1e-30)
        if room.min() <= (1.05 if beyond is None else 1.0) * step:
            step, face = float(room.min()), int(room.argmin())
            control = member.face_control(face, 1.0)

        there = member.solve(here.values + step * direction, control, 2 * step)
        if there is not None and member.faces(there.values).max() > ultimate * (1 + 1e-9):
            there = _at_ultimate(member, here, there, step)
        mirrored = there is not None and here.stable and there.stable and there.tangent[-1] < 0
        if mirrored and step < 1e-2 * size and (pushed := _pushed(member, here, size, target)):
            points.append(pushed)
            peak, step, beyond = max(peak, pushed.load), 1e-2 * size, None
            continue
        gain = slope * step
        negligible = abs(gain) <= _PEAK_TOLERANCE * here.load and step <= 0.02 * size
        smallest = step <= 1e-7 * size
        if there is None:
            if not here.stable and (step < 1e-3 * size):
                return Trace(points, "fallen")
            if smallest or (negligible and step < 1e-4 * size):
                # At a kink the controlled strain may turn back. See where the member is soft just beyond it.
                nudged = Point(here.values + 2e-4 * size * direction, direction, False, False)
                there = _onto_branch(member, here, nudged, size)
                if there is None and member.has_plastic_hinge(nudged):
                    return Trace(points, "section peak")
                if there is None:
                    raise Unsolved(f"the general method stopped converging at {here.load / 1000:.6g} kN, before a peak")
                step, beyond = 2e-3 * size, None
            else:
                step /= 3
                continue
        elif there.softened and not here.stable:
            if step < 0.02 * size:
                return Trace(points, "section peak")
            step /= 3
            continue
        elif here.stable and not there.stable:
            if not (negligible or smallest):
                beyond = there
                step *= 0.97
                continue
            beyond = None
            if there.softened:
                return Trace(points, "section peak")
            if there.tangent[-1] > 0:  # unstable and still rising: the path has branched, and this is the wrong arm
                there = _onto_branch(member, here, there, size)
                if there is None:
                    raise Unsolved(
                        f"the general method found no path beyond the bifurcation at {here.load / 1000:.6g} kN"
                    )
            step = max(step, 0.01 * size)
        elif not smallest and (
            (there.stable and not negligible and _jumped(member, here, there, step * rates))
            or _strays(member, control, here, there, gain, step, max(peak, there.load))
        ):
            step /= 2
            continue

        if there.load >= target:
            share = (target - here.load) / (there.load - here.load)
            arrived = member.solve(here.values + share * (there.values - here.values), None, 2 * step)
            if arrived is not None and arrived.stable:
                return Trace([*points, arrived], "target")
            step /= 2
            continue
        points.append(there)
        peak = max(peak, there.load)
        if member.faces(there.values).max() >= ultimate * (1 - 1e-9):
            return Trace(points, "ultimate strain")
        if there.softened:
            return Trace(points, "section peak")
        if there.load < (1 - _FALL) * peak:
            return Trace(points, "fallen")
        if beyond is not None and member.measure(control, beyond.values - there.values) <= 1e-9 * size:
            beyond = None
        error = abs(there.load - here.load - gain) / (_BEND * peak) if peak > 0 else 0.0
        step = min(step * min(0.7 / np.sqrt(error + 1e-9), 2.5), 0.7 * np.abs(member.faces(there.values)).max())
    raise Unsolved(f"the general method did not reach a peak in {_MAX_STEPS} steps")


def _pushed(member: Member, here: Point, size: float, target: float) -> Point | None:
    """A step of load. Concrete that stiffens can straighten a bowed column, whose strains then turn a corner."""
    point = member.solve(np.append(here.values[:-1], 1.003 * here.load), None, 0.05 * size)
    sound = point and point.stable and member.faces(point.values).max() < member.case.concrete.ultimate_strain
    return point if sound and 1.003 * here.load < target else None


def _rate(member: Member, control: Control, point: Point) -> float:
    """The slope of the load by the controlled strain."""
    return float(point.tangent[-1] / (member.measure(control, point.tangent) or 1e-30))


def _towards(member: Member, control: Control, here: Point, slope: float, beyond: Point) -> float:
    """A step towards the event that lies before `beyond`, or onto `beyond` once the two are close enough."""
    width = member.measure(control, beyond.values - here.values)
    if width <= 0:
        return np.inf
    if slope * width <= _PEAK_TOLERANCE * here.load:
        return 0.6 * width if width > 0.02 * np.abs(member.faces(here.values)).max() else 1.001 * width
    last = _rate(member, control, beyond)
    if beyond.softened or last >= 0:
        return width / 2
    crossing = (beyond.load - here.load - last * width) / ((slope - last) * width)  # of the two tangents
    smooth = abs(crossing - 0.5) < 0.12
    aim = slope / (slope - last) if smooth else crossing
    # Land just short of the peak if it is far, and just past it if the load to be gained is small.
    close = slope * aim * width <= 0.7 * _PEAK_TOLERANCE * here.load
    return width * float(np.clip(aim * (1.3 if close else 0.97), 0.02, 0.97))


def _jumped(member: Member, here: Point, there: Point, expected: Array) -> bool:
    """Whether a stable point lies on another branch, such as the mirror image of a buckled one."""
    surprise = np.abs(member.faces(there.values - here.values) - expected).max()
    return bool(there.tangent[-1] < 0 or (here.load > 0 and surprise > 1.5 * np.abs(expected).max()))


def _strays(member: Member, control: Control, here: Point, there: Point, gain: float, step: float, peak: float) -> bool:
    """Whether the step bends so much that it may have hidden a peak or left its branch."""
    rise = there.load - here.load
    if abs(rise - gain) > _BEND * peak and here.load > 0:
        return True
    if not there.stable and there.tangent[-1] > 0:
        return here.stable
    dips = rise < min(gain, _rate(member, control, there) * step) - 2e-4 * peak
    return dips and here.load + gain > peak


def _at_ultimate(member: Member, here: Point, there: Point, step: float) -> Point | None:
    """The point between two at which the first face reaches the ultimate strain."""
    ultimate = member.case.concrete.ultimate_strain
    before, after = member.faces(here.values), member.faces(there.values)
    shares = (ultimate - before) / np.maximum(after - before, 1e-30)
    guess = here.values + shares.min() * (there.values - here.values)
    point = member.solve(guess, member.face_control(int(shares.argmin()), 1.0), 2 * step)
    return point if point is not None and member.faces(point.values).max() <= ultimate * (1 + 1e-6) else None


def _onto_branch(member: Member, here: Point, unstable: Point, size: float) -> Point | None:
    """A step along the buckling mode, if possible the way that the member already leans."""
    mode = member.buckling_mode(unstable)
    curvature = member.split(mode)[1]
    lean = (member.stations.weight * curvature) @ member.split(here.tangent)[1]
    station = int(np.abs(curvature * member.half_depth).argmax())
    for sign, step in product(np.copysign(1.0, lean) * np.array([1, -1]), size * np.array([2e-3, 5e-4, 1e-2, 1e-4])):
        control = Control(station, 0.0, sign * np.sign(curvature[station]) * member.half_depth[station])
        point = member.solve(here.values + sign * step * mode, control, 2 * step)
        # A stable point under a lower load lies back along the way that the member came.
        if point is not None and (point.load >= here.load if point.stable else point.tangent[-1] <= 0):
            return point
    return None
