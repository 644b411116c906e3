"""Private: running long work in slices, here or on workers, with checkpoints and progress. It needs no Sage."""
