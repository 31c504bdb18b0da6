"""A slider, a number box and a lock for each of a distribution's parameters."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QToolButton, QWidget

from engine import words
from engine.families.base import Distribution
from gui.widgets.icons import lock_icon
from gui.widgets.layout import column
from gui.widgets.slider import ValueSlider
from gui.widgets.text import tooltip

_USUAL_MOST = 6


class _ParameterSlider(ValueSlider):
    def __init__(self) -> None:
        super().__init__("")
        self.name = ""
        self.lock = QToolButton()
        self.lock.setCheckable(True)
        self.lock.setAutoRaise(True)
        self.lock.setIcon(lock_icon())
        self.lock.setToolTip(tooltip("Lock this value, so that Refit changes only the others."))
        self.top_row.addWidget(self.lock)


class ParameterSliders(QWidget):
    """The widgets are made once and reused, so that keyboard focus outlasts a change of model."""

    moved = Signal(str)
    settled = Signal(str)
    lock_changed = Signal(str, bool)

    def __init__(self) -> None:
        super().__init__()
        self._pool: list[_ParameterSlider] = []
        self.sliders: dict[str, _ParameterSlider] = {}
        self._layout = column(spacing=2)
        self.setLayout(self._layout)
        # Made now, they take their turn for the Tab key here, and not after everything else.
        for _ in range(_USUAL_MOST):
            self._add_slider()
            self._pool[-1].hide()

    @property
    def dragging(self) -> bool:
        return any(slider.track.isSliderDown() for slider in self.sliders.values())

    def values(self) -> dict[str, float]:
        return {name: slider.value() for name, slider in self.sliders.items()}

    def show_distribution(self, distribution: Distribution | None, keep_ranges: bool) -> None:
        spec = distribution.spec if distribution else ()
        while len(self._pool) < len(spec):
            self._add_slider()
        self.sliders = {parameter.name: slider for parameter, slider in zip(spec, self._pool, strict=False)}
        for index, slider in enumerate(self._pool):
            slider.setVisible(index < len(spec))
        if distribution is None:
            return
        for parameter, value, slider in zip(spec, distribution.values, self._pool, strict=False):
            low, high = slider.range()
            # A value at the end of its slider gets room to go further.
            if not (keep_ranges and low < value < high):
                slider.set_step(1 if parameter.whole else None)
                slider.set_range(*distribution.slider_range(parameter))
            low, high = slider.range()
            slider.box.digits = words.digits_for(value, high - low, 5 if abs(value) < 1e12 else 3)
            slider.name = parameter.name
            slider.set_name(f"{parameter.label}, {parameter.symbol}")
            slider.label.setToolTip(
                tooltip(f"Called {parameter.name} in exports. It must be {parameter.domain}.")
            )
            slider.lock.setAccessibleName(f"Lock {parameter.label}")
            slider.set_value(value)

    def show_locks(self, locked: tuple[str, ...] | None) -> None:
        """None hides the locks, where there is nothing to refit to."""
        for name, slider in self.sliders.items():
            slider.lock.setVisible(locked is not None)
            slider.lock.setChecked(name in (locked or ()))

    def follow(self, distribution: Distribution) -> None:
        """Move the sliders that the user is not holding."""
        for name, value in distribution.parameters.items():
            if not self.sliders[name].track.isSliderDown():
                self.sliders[name].set_value(value)

    def _add_slider(self) -> None:
        slider = _ParameterSlider()
        slider.moved.connect(lambda _: self.moved.emit(slider.name))
        slider.settled.connect(lambda _: self.settled.emit(slider.name))
        slider.lock.clicked.connect(lambda locked: self.lock_changed.emit(slider.name, locked))
        self._layout.addWidget(slider)
        self._pool.append(slider)
