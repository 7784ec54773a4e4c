"""Diagrams as TikZ pictures, and runs in the notation of the paper."""
