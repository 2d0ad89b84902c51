"""Outlines, bars, and the cross-sections that they make."""
