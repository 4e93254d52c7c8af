"""The judge of every plan: its timetable, its cost and the rules that it breaks. Shares no logic with any method."""
