"""`python -m cpsat_tt` is `cpsat-tt`."""

from cpsat_tt.cli import run

if __name__ == "__main__":
    run()
