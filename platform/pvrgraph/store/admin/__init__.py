"""Looking after a store: backups, verification, migrations and diagnosis."""
