"""What is drawn: the panels of a figure, their colours and their legend."""
