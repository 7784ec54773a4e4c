"""Single rewrite steps on open graphs: comparing the part that changed, and shrinking a fault."""
