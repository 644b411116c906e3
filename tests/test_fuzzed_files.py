"""Every file gives a result, or a ValueError with its line; and a small file takes little memory."""

import re
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_formats import TRIANGLES
from test_normaliz_files import SERIES
from test_polylib_files import NEST

from sage_toric_short import integral_points_count, read_matrix, read_polyhedron

SAMPLES = [
    *TRIANGLES.items(),
    *(("p.in", text.replace("|", "\n")) for text in SERIES),
    ("p.ext", "cube V-representation linearity 1, 2\nbegin\n2 3 real\n1 0.5 1E1\n0 1 0\nend\nhull\n"),
    ("p.polylib", NEST),
    ("p.polylib", "2 4\n1 1 0 0\n1 -1 1 0\n1 3\n1 -1 9\n"),
    ("p.mat", "2 3\n1 1 1\n0 1 2\n"),
]
PIECES = re.compile(r"\w+|.", re.DOTALL)
WORDS = sorted({word for _, text in SAMPLES for word in PIECES.findall(text)})
ODD = ["", "-1", "1/0", "1e9", "010", "1000000000", "9" * 30, "/*", "#", "\0", "é"]
CHANGES = st.tuples(st.integers(0, 99), st.integers(0, 2), st.sampled_from(WORDS) | st.sampled_from(ODD))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzed")


@pytest.mark.timeout(120)
@pytest.mark.parametrize("most_changes", [1, 2, 6])
@given(st.data())
def test_a_changed_file_is_read_or_refused_with_its_line(folder, most_changes, data):
    name, text = data.draw(st.sampled_from(SAMPLES))
    pieces = PIECES.findall(text)
    for position, length, word in data.draw(st.lists(CHANGES, min_size=1, max_size=most_changes)):
        position %= len(pieces)
        pieces[position : position + length] = [word]
    path = folder / name
    path.write_bytes("".join(pieces).encode())
    tracemalloc.start()
    try:
        result = read_matrix(path) if name == "p.mat" else read_polyhedron(path, lazy=True)
    except ValueError as error:
        assert re.match(rf"{re.escape(str(path))}, line [1-9]", str(error))
        return
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 10**8
    if name != "p.mat" and result.ambient_dim() <= 4:
        assert integral_points_count(result) >= 0
