"""`python -m zxgoi_oracle` is the `zxgoi` command."""

from zxgoi_oracle.cli import main

if __name__ == "__main__":
    main()
