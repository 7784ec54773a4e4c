"""Graphs on which rewrite rules fire: a rule's left side, planted in random open surroundings."""
