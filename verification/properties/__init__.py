"""The five properties, one file each. contract.py says what they ask of an implementation."""
