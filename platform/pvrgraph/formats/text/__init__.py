"""From bytes to text and cells: compression, encodings, separators, workbooks and XML."""
