"""Small instances on which a printed procedure fails and its repair does not."""
