"""What is kept: the database and the department folder. Knows no rule."""
