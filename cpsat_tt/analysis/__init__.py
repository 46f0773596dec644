"""The questions that users ask, each answered by one search or by many."""
