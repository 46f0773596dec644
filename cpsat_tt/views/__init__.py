"""What people look at: grids, summaries and progress."""
