"""The reports of `zxgoi equiv`: its page, and JUnit XML."""
