"""Commands that compute on files or datasets."""
