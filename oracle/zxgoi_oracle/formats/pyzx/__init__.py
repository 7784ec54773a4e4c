"""The JSON of PyZX, QuiZX and ZXLive, and live PyZX graphs."""
