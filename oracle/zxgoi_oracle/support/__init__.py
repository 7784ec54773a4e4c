"""What every part may use: writing files, showing text, pausing the collector."""
