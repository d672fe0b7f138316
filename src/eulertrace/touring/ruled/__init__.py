"""Listing, sampling and estimating under turn rules.

Whether any tour exists is NP-complete here, so no search can avoid dead ends cheaply. But the
elimination tables give every cycle a number. Listing counts up, and sampling draws a number.
"""
