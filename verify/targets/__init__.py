"""Users' code: naming it, loading it, and running it in a process of its own."""
