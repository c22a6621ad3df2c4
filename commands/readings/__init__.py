"""What a sentence means, as frozen values. Verbs take these readings, and never see text."""
