"""§5.2 and Appendix C: expander sorting and the four primitives."""
