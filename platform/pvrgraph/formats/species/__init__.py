"""Species trees as users have them, and how their names are matched to the species of a map."""
