"""Writing the evidence for a verdict. `spec/certificate.md` defines the steps."""
