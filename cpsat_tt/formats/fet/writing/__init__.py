"""Changes a .fet file until it says what an instance says. `file` has the steps."""
