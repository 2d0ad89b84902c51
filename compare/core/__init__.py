"""Solving a case by any method, and judging the answers."""
