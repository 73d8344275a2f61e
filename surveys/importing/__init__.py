"""Many answers from one file, in a worker: all of them or none."""
