"""Private: normal, affine and numerical semigroups."""
