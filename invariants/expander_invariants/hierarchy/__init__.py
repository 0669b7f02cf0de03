"""Property 3.1 and the rest of §3."""
