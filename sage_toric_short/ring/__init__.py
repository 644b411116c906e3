"""Private: the ring of short rational functions, and the Barvinok-Woods calculus on it."""
