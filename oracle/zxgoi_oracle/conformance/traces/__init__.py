"""Writing a run, and checking another machine's."""
