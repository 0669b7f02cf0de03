"""§5.1 and Appendix B: the cut-matching game that builds a shuffler."""
