"""The web app: its server, its guard, and what all its pages share. It reads the store through templates alone."""
