"""The ways in which a member must be tried, and the one judge of what they give."""

from typing import TYPE_CHECKING

from cases.moved import forward

if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
