"""Speaking the protocol, on either side."""
