"""From nodes and relationships back to maps and graphs."""
