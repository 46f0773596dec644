"""One module for each screen: what it can ask for, and what it is sent to draw."""
