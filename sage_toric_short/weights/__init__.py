"""Private: weighted sums, volumes and integrals."""
