"""Write a map, its tree or its pvr graph in the forms that other tools read."""
