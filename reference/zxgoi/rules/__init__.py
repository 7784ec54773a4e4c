"""The two rule tables. Start with `pure.py`, beside Table 1 of the paper."""
