"""The right answer to a request, for a vector of the suite or of a user."""
