"""The case format: from its tables to a `Case`, and back."""
