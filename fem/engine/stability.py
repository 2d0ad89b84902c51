"""Whether the member is stable under its axial load: eliminate node by node from the base up, and watch the pivots.

`stiffnesses` are the elements' basic ones, as OpenSees gives them, and each of `forces` starts with the tension.
"""

from fem.engine.description import FibreModel


def stable_in_plane(
    model: FibreModel, stiffnesses: list[list[float]], forces: list[list[float]], soil: dict[int, float]
) -> bool:
    """`stable_in_space` written out for one plane, where it is ten times as quick. `soil` has stiffnesses by node."""
    heights, supports = model["heights"], model["supports"]
    # The stiffness of all that lies below a node, against its sway and its rotation. Supports are stiff springs.
    sway, cross, turn = soil.get(0, 0.0) if soil else 1e30, 0.0, min(supports["base_rotation"], 1e30)
    for element, (k, force) in enumerate(zip(stiffnesses, forces, strict=True), 1):
        length = heights[element] - heights[element - 1]
        if k[0] <= 0:
            return False
        # The axial force is given, so the element's elongation is free.
        near, both, far = k[4] - k[1] ** 2 / k[0], k[5] - k[1] * k[2] / k[0], k[8] - k[2] ** 2 / k[0]
        lower, upper = (near + both) / length, (both + far) / length
        shear = (lower + upper + force[0]) / length
        sway, cross, turn = sway + shear, cross + lower, turn + near
        determinant = sway * turn - cross**2
        if sway <= 0 or determinant <= 0:
            return False
        # How the lower node sways and turns with a unit sway of the upper one, and against a unit turn of it.
        sways, turns = (turn * shear - cross * lower) / determinant, (sway * lower - cross * shear) / determinant
        swayed, turned = (turn * upper - cross * both) / determinant, (sway * both - cross * upper) / determinant
        sway = shear - shear * sways - lower * turns + soil.get(element, 0.0)
        cross, turn = upper * sways + both * turns - upper, far - upper * swayed - both * turned
    turn += min(supports["top_rotation"], 1e30)
    return turn > 0 and (sway * turn > cross**2 or not supports["top_sways"])


def stable_in_space(model: FibreModel, stiffnesses: list[list[float]], forces: list[list[float]]) -> bool:
    """A node's freedoms are its sway and its turn in one plane, and then in the other."""
    heights, supports = model["heights"], model["supports"]
    below = _springs(1e30, min(supports["base_rotation"], 1e30))
    for element, (k, force) in enumerate(zip(stiffnesses, forces, strict=True)):
        if k[0] <= 0:
            return False
        matrix = _element(k, force[0], heights[element + 1] - heights[element])
        if (above := _eliminate_node(matrix, below)) is None:
            return False
        below = above
    top = _springs(0.0 if supports["top_sways"] else 1e30, min(supports["top_rotation"], 1e30))
    return _eliminate_node(below, top) == []


def _springs(sway: float, turn: float) -> list[list[float]]:
    return [[(turn if row % 2 else sway) * (row == column) for column in range(4)] for row in range(4)]


def _element(k: list[float], tension: float, length: float) -> list[list[float]]:
    """Its stiffness against the freedoms of its lower and its upper node, with its elongation free."""

    def spread(y_low: float, y_high: float, x_low: float, x_high: float) -> list[float]:
        y_shear, x_shear = (y_low + y_high) / length, (x_low + x_high) / length
        return [y_shear, y_low, x_shear, x_low, -y_shear, y_high, -x_shear, x_high]

    moments = [spread(*(k[6 * i + j] - k[i] * k[j] / k[0] for j in range(1, 5))) for i in range(1, 5)]
    matrix = [spread(*column) for column in zip(*moments, strict=True)]
    for low, high in ((0, 4), (2, 6)):
        for row, column, sign in ((low, low, 1), (high, high, 1), (low, high, -1), (high, low, -1)):
            matrix[row][column] += sign * tension / length
    return matrix


def _eliminate_node(matrix: list[list[float]], added: list[list[float]]) -> list[list[float]] | None:
    """What is left when the first node, with `added` to it, is eliminated. None if a pivot is not positive."""
    for row, more in zip(matrix, added, strict=False):
        row[:4] = [one + other for one, other in zip(row, more, strict=False)]
    for _ in added:
        pivot, *first = matrix[0]
        if not pivot > 0:
            return None
        first = [value / pivot for value in first]
        matrix = [[one - head * other for one, other in zip(rest, first, strict=True)] for head, *rest in matrix[1:]]
    return matrix
