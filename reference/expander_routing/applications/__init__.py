"""Corollaries 1.2 to 1.4 and Appendix F."""
