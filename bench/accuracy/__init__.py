"""Derives the accuracy sets and scores gramd on them. bench/README.md describes both."""
