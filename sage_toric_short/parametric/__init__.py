"""Private: counts as functions of parameters."""
