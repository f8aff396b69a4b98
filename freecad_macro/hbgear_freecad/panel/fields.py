"""The panel's rows, one for each key, made from the keys' rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import StrEnum
from typing import Any

from PySide import QtCore, QtGui

from hbgear_cad.model.errors import InputError
from hbgear_freecad import properties
from hbgear_freecad.keys import Key
from hbgear_freecad.panel import entry

RED, GREEN = "#d9352b", "#1f9440"  # Both can be read on light and dark themes.
_FIRST = ("teeth", "normal_module", "normal_diametral_pitch", "helix_angle", "hand", "helix_width", "face_width")
_NEXT = ("pressure_angle", "profile_shift", "bore")


def plain_label(colour: str = "") -> Any:
    """A label that wraps, and never reads its text as markup."""
    label = QtGui.QLabel()
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    paint(label, colour)
    return label


def paint(label: Any, colour: str) -> None:
    label.setStyleSheet(colour and f"color: {colour}")


def show_text(label: Any, text: str) -> None:
    label.setText(text)
    label.setVisible(bool(text))


def title(key: Key) -> str:
    if key.word.isdigit():
        return f"Step {key.word}"
    return key.word.removesuffix("_um").replace("_", " ").capitalize() + (" steps" if key.rule.many else "")


class Field:
    """One key's editor. `typo` is the error in text that could not be stored, and `note` shows any error."""

    def __init__(self, gear: Any, key: Key, changed: Callable[[], None]) -> None:
        self.gear, self.key, self._changed = gear, key, changed
        self.typo: InputError | None = None
        self.note = plain_label(RED)
        self.note.hide()
        self.widget = self._make()
        self.widget.setObjectName(key.name)
        self.widget.setToolTip(f"{key.dotted}: {key.rule.doc.replace('`', '')}")

    def _make(self) -> Any:
        raise NotImplementedError

    def refresh(self, settled: dict[str, Any]) -> None:
        """Shows the property as it now is. `settled` holds what the absent keys came to."""
        raise NotImplementedError

    def fields(self) -> Iterator[Field]:
        """This field, and those in use inside it."""
        yield self

    def add_to(self, form: Any) -> None:
        form.addRow(title(self.key), self.widget)
        form.addRow(self.note)

    def _store(self, value: Any) -> None:
        entry.store(self.gear, self.key, value)
        self._changed()

    def _lock_if_driven(self, name: str) -> None:
        self.widget.setEnabled(name not in properties.expressions(self.gear))


class NumberField(Field):
    """Text, not a spin box: that would round 29°45′30″ to its two decimals, and clamp a bad value unexplained."""

    def _make(self) -> Any:
        self._typing, self._before = False, ""
        line = QtGui.QLineEdit()
        line.setMaxLength(1000)
        line.textChanged.connect(self._edited)
        line.editingFinished.connect(self._finished)
        return line

    def _edited(self, text: str) -> None:
        self.typo, self._typing = None, True
        try:
            entry.enter(self.gear, self.key, text)
        except InputError as error:
            self.typo = error
            with suppress(InputError):  # Typing 400 must not leave the 40 behind.
                entry.enter(self.gear, self.key, self._before)
        try:
            self._changed()
        finally:
            self._typing = False

    def _finished(self) -> None:
        if self.widget.isModified():
            self._changed()

    def refresh(self, settled: dict[str, Any]) -> None:
        self.widget.setPlaceholderText(entry.hint(self.key, settled))
        if self._typing or self.typo:
            return
        self._before = entry.text_of(self.gear, self.key)
        if self._before != self.widget.text():
            self.widget.blockSignals(True)
            self.widget.setText(self._before)
            self.widget.blockSignals(False)


class _ComboBox(QtGui.QComboBox):
    def wheelEvent(self, event: Any) -> None:
        event.ignore()  # Scrolling down the page must not change a gear's hand on the way.


class ChoiceField(Field):
    def _make(self) -> Any:
        kind = self.key.rule.kind
        assert issubclass(kind, StrEnum)
        self._choices = [None] * bool(self.key.switch) + [member.value for member in kind]
        box = _ComboBox()
        box.addItems([choice or "auto" for choice in self._choices])
        box.currentIndexChanged.connect(lambda index: self._store(self._choices[index]))
        return box

    def refresh(self, settled: dict[str, Any]) -> None:
        value = properties.value(self.gear, self.key) if properties.is_given(self.gear, self.key) else None
        self.widget.blockSignals(True)
        self.widget.setCurrentIndex(self._choices.index(value))
        self.widget.blockSignals(False)
        self._lock_if_driven(self.key.name)


class TickField(Field):
    def _make(self) -> Any:
        box = QtGui.QCheckBox()
        box.clicked.connect(lambda: self._store(box.isChecked()))
        return box

    def refresh(self, settled: dict[str, Any]) -> None:
        self.widget.setChecked(properties.value(self.gear, self.key))
        self._lock_if_driven(self.key.name)


class ListField(NumberField):
    """The number of steps, with a table under it for each."""

    def add_to(self, form: Any) -> None:
        super().add_to(form)
        self._items: list[TableField] = []
        self._form = _form()
        form.addRow(self._form)

    def _used(self) -> list[TableField]:
        return self._items[: len(properties.members(self.gear, self.key))]

    def fields(self) -> Iterator[Field]:
        yield self
        for item in self._used():
            yield from item.fields()

    def refresh(self, settled: dict[str, Any]) -> None:
        super().refresh(settled)
        for key in properties.members(self.gear, self.key)[len(self._items) :]:
            self._items.append(TableField(self.gear, key, self._changed))
            self._items[-1].add_to(self._form)
        used = self._used()
        for item in self._items:
            item.widget.setVisible(item in used)
        for item in used:
            item.refresh(settled)


class TableField(Field):
    """A box of fields. One that may be left out has a tick, and folds away without it."""

    def __init__(self, gear: Any, key: Key, changed: Callable[[], None], only: tuple[Key, ...] = ()) -> None:
        super().__init__(gear, key, changed)
        order = {word: index for index, word in enumerate(_FIRST + _NEXT)} if key.word in ("gear", "mate") else {}
        keys = sorted(only or key.children, key=lambda child: order.get(child.word, len(order)))
        self._inside = [make_field(gear, child, changed) for child in keys]
        self._body = QtGui.QWidget()
        form = _form(self._body)
        for field in self._inside:
            field.add_to(form)
        column = QtGui.QVBoxLayout(self.widget)
        column.setContentsMargins(6, 4, 4, 4)
        column.addWidget(self.note)
        column.addWidget(self._body)

    def _make(self) -> Any:
        box = QtGui.QGroupBox(title(self.key))
        box.setCheckable(self.key.switch is not None)
        box.toggled.connect(self._toggled)
        return box

    def _toggled(self, given: bool) -> None:
        assert self.key.switch
        if self.key.switch not in properties.expressions(self.gear):
            setattr(self.gear, self.key.switch, given)
        self._changed()

    def add_to(self, form: Any) -> None:
        form.addRow(self.widget)

    def fields(self) -> Iterator[Field]:
        yield self
        for field in self._inside if properties.is_given(self.gear, self.key) else ():
            yield from field.fields()

    def refresh(self, settled: dict[str, Any]) -> None:
        given = properties.is_given(self.gear, self.key)
        self.widget.blockSignals(True)
        self.widget.setChecked(given)
        self.widget.blockSignals(False)
        self._body.setVisible(given)
        for field in self._inside if given else ():
            field.refresh(settled)


def make_field(gear: Any, key: Key, changed: Callable[[], None]) -> Field:
    if key.is_table:
        return TableField(gear, key, changed)
    if issubclass(key.rule.kind, StrEnum):
        return ChoiceField(gear, key, changed)
    return (ListField if key.rule.many else TickField if key.rule.kind is bool else NumberField)(gear, key, changed)


def _form(parent: Any = None) -> Any:
    form = QtGui.QFormLayout(parent)
    form.setContentsMargins(0, 0, 0, 0)
    form.setVerticalSpacing(2)
    form.setFieldGrowthPolicy(QtGui.QFormLayout.AllNonFixedFieldsGrow)
    return form
