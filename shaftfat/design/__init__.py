"""Shaft sections, strength criteria and damage."""
