"""The public way to ask about the tours of a graph: ``TourSet``, and the functions that wrap it."""
