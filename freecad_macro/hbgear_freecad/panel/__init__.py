"""The task panel. Qt comes from FreeCAD's own PySide, whose QtGui holds the widgets in Qt 5 and 6 alike."""
