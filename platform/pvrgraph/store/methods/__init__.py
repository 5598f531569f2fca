"""The methods of `Store`, by subject. Each class adds some to the one before it."""
