"""The short way from a farm's two files to its first plan."""
