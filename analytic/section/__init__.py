"""Cross-sections by themselves."""
