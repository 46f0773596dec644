"""The rules and objectives, said to CP-SAT. Numbers in brackets are the paper's equations."""
