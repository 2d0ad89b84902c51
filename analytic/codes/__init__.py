"""The design codes' simplified methods for slender columns, compiled from public secondary sources."""
