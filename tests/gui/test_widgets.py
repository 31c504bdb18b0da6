import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage

from engine import words
from gui.plots.pictures import write_picture
from gui.plots.plot import Plot
from gui.widgets.clipboard import copy_table
from gui.widgets.number_box import NumberBox, parse_number
from gui.widgets.slider import ValueSlider
from gui.widgets.table import Column, RowsView
from tests.gui.driving import click_cell, drag, type_into


@pytest.fixture
def decimal_comma():
    words.set_number_style(words.NumberStyle(",", "."))
    yield
    words.set_number_style(words.NumberStyle())


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.5", 1.5),
        ("1,5", 1.5),
        ("1,500", 1500),
        ("0,500", 0.5),
        ("−2e3", -2000),
        ("inf", None),
        ("x", None),
    ],
)
def test_typed_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "value"), [("1,5", 1.5), ("1.5", 1.5), ("1.500", 1500), ("1.500,25", 1500.25)]
)
def test_typed_numbers_with_a_decimal_comma(decimal_comma, text, value):
    assert parse_number(text) == value


def test_a_box_keeps_its_value_when_what_is_typed_is_no_number(qtbot, decimal_comma):
    box = NumberBox()
    qtbot.addWidget(box)
    box.set_value(1234.5)
    assert box.text() == "1234,5"
    with qtbot.assertNotEmitted(box.entered):
        type_into(box, "twelve")
    assert box.value() == 1234.5
    assert box.property("look") == "error"


def test_a_drag_moves_often_and_settles_once(qtbot):
    slider, moves, ends = ValueSlider("Shape", 0, 10), [], []
    qtbot.addWidget(slider)
    slider.resize(300, 60)
    slider.show()
    slider.moved.connect(moves.append)
    slider.settled.connect(ends.append)
    drag(slider.track, 90)
    assert len(moves) == 3
    assert ends == moves[-1:]


@pytest.fixture
def table(qtbot):
    made = RowsView("Test", [Column("Name"), Column("Value")])
    qtbot.addWidget(made)
    made.set_rows([["=1+1", 10.123456789], ["<b>b</b>", float("nan")], ["c", -2.0]])
    made.show()
    return made


def test_a_sorted_table_still_names_rows_by_their_first_order(qtbot, table):
    table.horizontalHeader().setSortIndicator(1, Qt.SortOrder.AscendingOrder)
    with qtbot.waitSignal(table.chosen) as chosen:
        click_cell(table, 0)
    assert chosen.args == [2]


def test_a_copied_table_has_whole_numbers_and_no_formulas(table, decimal_comma):
    copy_table(table)
    content = QGuiApplication.clipboard().mimeData()
    assert content.text().splitlines()[:2] == ["Name\tValue", "'=1+1\t10,123456789"]
    assert "&lt;b&gt;" in content.html()


def test_a_plot_is_saved_as_pixels_and_as_a_drawing(qtbot, tmp_path):
    plot = Plot("Test", "<i>days</i>")
    qtbot.addWidget(plot)
    plot.bars().setOpts(x0=[0], x1=[0.5], height=[0.5])
    plot.show()
    write_picture(plot, tmp_path / "plot.png")
    write_picture(plot, tmp_path / "plot.svg")
    assert QImage(str(tmp_path / "plot.png")).width() == 2 * plot.viewport().width()
    drawing = (tmp_path / "plot.svg").read_text(encoding="utf-8")
    assert "&lt;i&gt;days&lt;/i&gt;" in drawing
    assert "<image" not in drawing
