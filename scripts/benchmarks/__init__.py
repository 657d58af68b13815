"""The benchmarks behind scripts/bench. These modules drive installs from outside."""
