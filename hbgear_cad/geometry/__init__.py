"""The tooth surface and the pair, as numbers and curves."""
