"""The timetable and special instructions of a railroad, for any moment."""

from .released.finder import install as _install_released_names

_install_released_names()
