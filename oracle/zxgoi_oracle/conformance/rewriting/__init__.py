"""Judging programs that rewrite: what they are sent, and whether the result has the same map."""
