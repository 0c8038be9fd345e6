"""Specimens, the quantile curve and its estimators."""
