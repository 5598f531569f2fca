"""A real Neo4j Community on loopback, for users who have neither Docker nor Java. `managed.py` is the way in."""
