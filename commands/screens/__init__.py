"""The board and the logbook laid out for reading: the Home tab, forms and figures."""
