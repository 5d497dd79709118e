"""What `mulproof run` needs: users' data files, the algorithms by name, and their working."""
