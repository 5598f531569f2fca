"""One module for each kind of page. Each asks the templates, and fills the file of its name in `html/`."""
