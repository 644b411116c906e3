"""Private: linear systems, and sets of lattice points as disjoint unions of polyhedra."""
