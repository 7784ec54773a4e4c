"""What ties the reference to the Coq development in `spec/coq`."""
