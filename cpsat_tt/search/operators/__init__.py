"""The ways to lower a value or to raise a bound. `search/scheduler.py` says what an operator is, and picks one."""
