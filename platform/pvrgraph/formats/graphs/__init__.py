"""Graph files. An edge has the label "edge", or the attribute that is asked for; other pairs are "non-edge"."""
