"""What a row is, and which rows are analysed."""
