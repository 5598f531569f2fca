"""A finished scene as SVG, HTML, PNG or PDF."""
