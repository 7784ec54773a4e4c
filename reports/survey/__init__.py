"""The program that tests other tools and writes `reports/conformance.md`.

It is not in the wheel. Run `python -m reports.survey` from the top of a checkout.
"""
