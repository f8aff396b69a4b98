"""The solid and the cross-check: the only home of OCP and CadQuery."""
