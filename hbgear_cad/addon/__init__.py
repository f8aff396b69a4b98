"""Puts the FreeCAD macro into FreeCAD's user folders, and takes it out again."""
