"""The tables of forces that analysis programs export, with a row for each station of a member."""
