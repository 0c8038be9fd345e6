"""Tables, case files and saved systems, in and out."""
