"""Empty stations: calling up reserves, and recommending the moves that fill them."""
