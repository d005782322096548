"""The exceptions, one for each of the library's statuses."""


class Error(Exception):
    """The base of the other two."""


class Failure(Error, RuntimeError):
    """A state is not valid, a run broke down, or an operator lacks a property."""


class BadInput(Error, ValueError):
    """The request cannot be served as it stands."""
