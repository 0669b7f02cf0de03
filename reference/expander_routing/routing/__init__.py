"""§4, §6 and Appendices D and E: the routing tasks and the Router."""
