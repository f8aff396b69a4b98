"""What each way of reading a size such as 80x70x27 accepts."""

import re

import pytest

from hbgear_cad.formats.tool_list import sizes


@pytest.mark.parametrize(
    ("text", "is_cell", "is_discs", "among_words", "first", "second"),
    [
        ("80x70x27", True, True, [80, 70, 27], "80", "70"),
        ("⌀80 × 70 × ø27 mm", True, True, [80, 70, 27], "80", "70"),
        ("63,5x50,8x22", True, True, [63.5, 50.8, 22], "63,5", "50,8"),
        ("2x2x.75in", True, True, None, "2", "2"),
        ("200x3x50", False, True, [200, 3, 50], "200", "3"),
        ("80x70x5", False, False, [80, 70, 5], "80", "70"),
        ("hob 80x70x27", False, False, [80, 70, 27], "80", "70"),
        ("wf80x70x27", False, False, [80, 70, 27], None, "70"),
        ("80x70", False, False, None, "80", "70"),
        ("80", False, False, None, None, None),
    ],
)
def test_what_each_pattern_accepts(text, is_cell, is_discs, among_words, first, second):
    assert (bool(sizes.size_in(text)), bool(sizes.size_in(text, is_disc=True))) == (is_cell, is_discs)
    assert [numbers for _, numbers in sizes.sizes_among(text)] == ([among_words] if among_words else [])
    matches = (re.search(pattern, text) for pattern in (sizes.FIRST_NUMBER, sizes.SECOND_NUMBER))
    assert [match and match[1] for match in matches] == [first, second]
    assert bool(re.search(sizes.CHAIN, text)) == bool(second)


def test_the_order_in_a_heading():
    headings = ["Size", "Size (D x L x d)", "Abmessung Ø×B×d", "Size (L x D x d)", "Size (D x bore x L)"]
    assert list(filter(sizes.gives_other_order, headings)) == headings[3:]
