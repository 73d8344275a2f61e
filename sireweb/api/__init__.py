"""The Python interface, which the file commands are a thin layer over. pandas loads only when it is used."""
