"""Systems with many variables and short rows, for the tests of the recursion."""

from collections import Counter
from itertools import product

from hypothesis import strategies as st
from oracles import box, image, vectors


@st.composite
def sparse_systems(draw):
    """Inequalities, equations and points. Most rows pass near one point of the box, so few systems are empty."""
    size = draw(st.integers(4, 8))
    low = draw(vectors(size, -2, 1))
    high = [end + width for end, width in zip(low, draw(vectors(size, 0, 11 - size)))]
    inner = [draw(st.integers(*ends)) for ends in zip(low, high)]
    ieqs, eqns = [], []
    for _ in range(draw(st.integers(1, 6))):
        entries = st.sampled_from(draw(st.sampled_from(((0, 0, 1), (0, 0, 0, 1, -1), (0, 0, 1, -1, 2, -3, 7)))))
        form = [draw(entries) for _ in range(size)]
        value, kind = image([form], inner)[0], draw(st.sampled_from(("above", "above", "between", "equal")))
        if kind == "equal":
            eqns.append([-value + (draw(st.integers(0, 15)) == 7), *form])
        else:
            ieqs.append([draw(st.integers(-1, 4)) - value, *form])
        if kind == "between":
            ieqs.append([draw(st.integers(0, 3)) + value, *(-a for a in form)])
    cells = product(*(range(a, b + 1) for a, b in zip(low, high)))
    points = {a for a in cells if not any(image(eqns, (1, *a))) and min(image(ieqs, (1, *a)), default=0) >= 0}
    return box(low, high) + ieqs, eqns, points


def tables(row_sums, column_sums):
    cells = list(product(range(len(row_sums)), range(len(column_sums))))
    eqns = [
        [-total, *(int(cell[axis] == k) for cell in cells)]
        for axis, sums in enumerate((row_sums, column_sums))
        for k, total in enumerate(sums)
    ]
    return [[0, *(int(cell == other) for other in cells)] for cell in cells], eqns


def differences(size, pairs):
    """The rows x[i] <= x[j]."""
    return [[0, *((k == j) - (k == i) for k in range(size))] for i, j in pairs]


def coefficients(weights, bounds):
    """The product of the 1 + z^a + ... + z^(a u), multiplied out."""
    total = Counter({0: 1})
    for weight, bound in zip(weights, bounds):
        previous, total = total, Counter()
        for (degree, ways), value in product(previous.items(), range(bound + 1)):
            total[degree + weight * value] += ways
    return total
