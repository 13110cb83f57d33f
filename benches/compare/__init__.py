"""The comparison with other tools, which writes docs/benchmarks.md."""
