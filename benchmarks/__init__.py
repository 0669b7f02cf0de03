"""Measurements of speed, memory and rounds. `make bench` prints them as Markdown tables."""
