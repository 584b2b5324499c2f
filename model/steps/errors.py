"""The error that the recipe reports without a traceback."""


class RecipeError(Exception):
    """A step cannot go on; the message says why."""
