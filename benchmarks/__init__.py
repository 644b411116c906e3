"""Speed and memory, beside the peers. Run ``python -m benchmarks --help``."""

from sage_toric_short import examples  # noqa: F401  (starts Sage)
