"""What a user takes away: the report, the CSV files and the widget that offers them."""
