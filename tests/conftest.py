import hypothesis_profile  # noqa: F401
import pytest

from sage_toric_short import examples  # noqa: F401  (starts Sage, so that the tests can import its modules)
from sage_toric_short.polyhedra import staircase


@pytest.fixture(params=[2, staircase._FEW_HEADS], ids=["by families", "move by move"], scope="module")
def either_way_to_divide(request):
    """Small inputs would never reach the floors that long families of moves need."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(staircase, "_FEW_HEADS", request.param)
        yield
