"""§6.1 to §6.3: dispersal, its loads and its dummies."""
