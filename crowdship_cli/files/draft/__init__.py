"""What lies below every reader: the options that it is given, and the draft that it hands back."""
