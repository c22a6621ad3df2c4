"""Who is on duty at any moment: by the rotation, by calendars, and by what people have said with /duty."""
