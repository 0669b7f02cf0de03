"""One reader for each graph format. Each turns text into a Listing."""
