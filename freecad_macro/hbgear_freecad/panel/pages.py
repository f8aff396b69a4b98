"""The panel's tabs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide import QtGui

from hbgear_cad.model.errors import InputError
from hbgear_freecad.keys import BY_DOTTED, ROOT
from hbgear_freecad.panel.fields import Field, TableField, show_text

_HOMES = {"hob": "Hob, groove", "groove": "Hob, groove", "mate": "Mate", "pair": "Mate"}
_ALERT = " ⚠"


class Pages:
    """Every key's field, sorted into tabs."""

    def __init__(self, gear: Any, changed: Callable[[], None]) -> None:
        own = BY_DOTTED["gear"]
        self._tables: dict[str, list[TableField]] = {
            "Gear": [TableField(gear, own, changed, tuple(key for key in own.children if not key.is_table))],
            "Hob, groove": [],
            "Details": [TableField(gear, key, changed) for key in own.children if key.is_table],
        }
        for key in ROOT.children:
            if key is not own:
                self._tables.setdefault(_HOMES.get(key.word, "Duty"), []).append(TableField(gear, key, changed))
        self.widget = QtGui.QTabWidget()
        self.widget.setMinimumHeight(340)
        for name, tables in self._tables.items():
            page, area = QtGui.QWidget(), QtGui.QScrollArea()
            column = QtGui.QVBoxLayout(page)
            column.setContentsMargins(4, 4, 4, 4)
            for table in tables:
                column.addWidget(table.widget)
            column.addStretch()
            area.setWidgetResizable(True)
            area.setFrameShape(QtGui.QFrame.NoFrame)
            area.setWidget(page)
            self.widget.addTab(area, name)

    def _by_tab(self) -> list[list[Field]]:
        return [[field for table in tables for field in table.fields()] for tables in self._tables.values()]

    def fields(self) -> list[Field]:
        return [field for fields in self._by_tab() for field in fields]

    def refresh(self, settled: dict[str, Any]) -> None:
        for tables in self._tables.values():
            for table in tables:
                table.refresh(settled)

    def forget_typos(self) -> None:
        for field in self.fields():
            field.typo = None

    def explain(self, errors: list[InputError]) -> None:
        """Puts each error under its key's field or, where that is folded away, in the nearest table."""
        shown = {field.key: field for field in self.fields()}
        notes = {}
        for error in errors:
            lineage = BY_DOTTED[error.key].lineage() if error.key in BY_DOTTED else iter(())
            notes[next((key for key in lineage if key in shown), None)] = str(error)
        for index, (name, fields) in enumerate(zip(self._tables, self._by_tab(), strict=True)):
            for field in fields:
                show_text(field.note, notes.get(field.key, ""))
            self.widget.setTabText(index, name + _ALERT * any(field.key in notes for field in fields))

    def reveal_error(self) -> None:
        for index, fields in enumerate(self._by_tab()):
            for field in fields:
                if field.note.text():
                    self.widget.setCurrentIndex(index)
                    self.widget.widget(index).ensureWidgetVisible(field.note)
                    return
