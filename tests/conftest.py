import hypothesis_profile  # noqa: F401

from sage_toric_short import examples  # noqa: F401  (starts Sage, so that the tests can import its modules)
