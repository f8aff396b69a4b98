"""The hbgear command: arguments in, tables out, no calculation."""
