"""§5.1 and Appendix B: shufflers, and the game that builds them."""
