"""The local web page: a thin layer over the library, for one person on their own computer."""
