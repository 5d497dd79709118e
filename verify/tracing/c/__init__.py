"""The C front end: it runs LLVM IR on symbolic data, and leaves a circuit.

Addresses are concrete, and so is control, but for branches on the data, which are merged. What C
leaves undefined becomes a guard. What is not modelled raises Untraceable.
"""
