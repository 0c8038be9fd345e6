"""Other curve forms for one series, and their ranking."""
