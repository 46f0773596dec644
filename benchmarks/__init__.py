"""The benchmark harness. `python -m benchmarks --help` lists its suites; docs/benchmarks.md has the figures."""
