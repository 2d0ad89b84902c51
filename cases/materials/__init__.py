"""Concrete and steel."""
