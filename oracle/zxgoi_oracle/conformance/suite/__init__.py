"""The vectors, and running them on an implementation."""
