import os

from hypothesis import HealthCheck, settings

import sage_toric_short

sage_toric_short.LinearSystem  # noqa: B018  (starts Sage, so that the tests can import its modules)

# EXAMPLES=1000 searches harder, on fresh inputs.
settings.register_profile(
    "seeded",
    max_examples=int(os.environ.get("EXAMPLES", 40)),
    derandomize="EXAMPLES" not in os.environ,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
