"""Private: Ehrhart and Hilbert series, and normal semigroups."""
