"""Where two circuits differ, and how to mend B; docs/repairs.md has the method."""
