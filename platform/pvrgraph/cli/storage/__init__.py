"""Commands that fill, list and look after the store and its server."""
