"""A file for each command. Figures are imported only when they are drawn, as Matplotlib is slow to load."""
