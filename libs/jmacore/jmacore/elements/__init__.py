"""Readers for the elements that JMA's telegram families share."""
