"""The methods of the portfolio. The docstring of each says when its answer is sound."""
