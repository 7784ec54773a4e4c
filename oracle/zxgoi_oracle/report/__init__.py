"""Pictures and pages: diagrams as SVG, and the reports that `--html` writes."""
