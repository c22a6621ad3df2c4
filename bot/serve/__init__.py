"""The parts of `watchdesk serve`."""
