"""What `local/build.py` has Numba compile. Nothing else imports it.

It allocates nothing, raises nothing and calls nothing outside itself, so its machine code needs neither
Numba nor the interpreter's lock. Each function takes `t`, the `Tables` of `local/layout.py`.
"""
