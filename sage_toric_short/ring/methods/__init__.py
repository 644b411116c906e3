"""The public methods of the ring's elements, one file for each kind."""
