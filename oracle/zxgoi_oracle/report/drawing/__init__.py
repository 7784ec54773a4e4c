"""Where the parts of a diagram go. A point is a complex number: x + iy, with y downwards."""
