"""Compiled code for `phylogeny`: gene trees resolved against a species tree, and their losses and HOGs."""
