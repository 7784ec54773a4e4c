"""What people and other programs touch: formats, engines, conformance, reports and the command."""
