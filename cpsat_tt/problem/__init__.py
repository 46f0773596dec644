"""What is to be timetabled: the data classes, their validation, and the facts derived from them."""
