"""Files in and out: one module per format behind `registry`, with `reading` and `export` as the ways in."""
