"""What a policy buys in seconds: each call is given to the nearest free unit, with and without its moves."""
