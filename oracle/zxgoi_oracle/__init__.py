"""What people and other programs touch: formats, engines, conformance, reports and the command.

The names in `__init__.pyi` are public, as are those of `zxgoi_oracle.claims` and
`zxgoi_oracle.testing`. Each is loaded on first use, as some need z3, Hypothesis or Jinja.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
