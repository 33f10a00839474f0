"""What each notebook shows and saves under its cells. No estimate is made here."""
