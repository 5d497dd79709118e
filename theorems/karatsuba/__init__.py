"""Karatsuba's product: its identity, its correctness and its cost."""
