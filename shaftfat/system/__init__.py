"""The nine equations, prediction, validation and confidence."""
