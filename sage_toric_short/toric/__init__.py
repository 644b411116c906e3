"""Private: toric ideals, and their bases as sets of binomials."""
