"""Files, to and from the data classes: one module for each format."""
