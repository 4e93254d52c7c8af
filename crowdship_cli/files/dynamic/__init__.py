"""What a day on which orders arrive needs besides its orders: past days, read from a table or made up."""
