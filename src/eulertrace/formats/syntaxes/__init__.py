"""The readers of formats that have a syntax of their own. Text in rows is read by ``tables``."""
