"""Private: Ehrhart and Hilbert series."""
