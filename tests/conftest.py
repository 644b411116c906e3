import hypothesis_profile  # noqa: F401
import pytest

from sage_toric_short import examples  # noqa: F401  (starts Sage, so that the tests can import its modules)
from sage_toric_short.polyhedra import slices, staircase


@pytest.fixture(params=[2, staircase._FEW_HEADS], ids=["by families", "move by move"])
def either_way_to_divide(request, monkeypatch):
    """Small inputs would never reach the floors that long families of moves need."""
    monkeypatch.setattr(staircase, "_FEW_HEADS", request.param)


@pytest.fixture(params=[0, slices._MOST_SLICES], ids=["unsliced", "sliced"])
def either_way_to_overlap(request, monkeypatch):
    """Small inputs are thin in every direction, so they would always be sliced."""
    monkeypatch.setattr(slices, "_MOST_SLICES", request.param)
