"""The steps of the recipe that are written in Python, and what they share."""
