"""Text in rows and cells, and how rows become edges once their layout is known."""
