"""Toom-Cook: its matrices, its correctness, its cost, and their false variants."""
