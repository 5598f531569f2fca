"""What fits in a picture, and where each thing goes."""
