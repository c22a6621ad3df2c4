"""Commands and their consequences, apart from any transport."""
