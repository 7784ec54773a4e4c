"""Undirected graphs, the form that PyZX's files and TikZ pictures share."""
