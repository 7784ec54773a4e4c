"""What all readers share: decoding, limits, options and notes."""
