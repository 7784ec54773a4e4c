"""Comparing the files of two folders, pair by pair."""
