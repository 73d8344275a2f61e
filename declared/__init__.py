"""Rules and options, each declared once. Flags, keywords, form fields and columns follow from that."""
