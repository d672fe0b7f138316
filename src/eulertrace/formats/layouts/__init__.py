"""What the lines of a text without a syntax of its own mean.

A *layout* is one way to account for every line, such as edges under a header. Each is a module with
a function ``fits``, which offers its readings of a text, each with the *evidence* for it. No layout
looks at another's result: ``ranking`` alone chooses.
"""
