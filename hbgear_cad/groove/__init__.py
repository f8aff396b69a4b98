"""How wide the relief groove must be for a hob."""
