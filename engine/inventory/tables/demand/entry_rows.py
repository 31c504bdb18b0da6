"""A table with one quantity in each row: a stock ledger, a list of sales, or a row for each period."""

from dataclasses import replace

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.table_inputs import DemandTable, LedgerColumns, Movement, TypeChoice
from engine.inventory.tables.account import CANCELLED, NO_DATA, Fate, RowAccount
from engine.inventory.tables.columns import (
    cancelled,
    labels_in,
    merged,
    need_numbers,
    needed_column,
    numbers_in,
)
from engine.inventory.tables.demand import checks
from engine.inventory.tables.demand.panel import DemandGrid
from engine.inventory.tables.demand.result import DemandRead
from engine.inventory.tables.demand.series import Series, series_of, skip_nameless
from engine.inventory.tables.ledger.entries import Entries
from engine.inventory.tables.ledger.flows import flows_of
from engine.inventory.tables.ledger.returns import net_of_returns
from engine.inventory.tables.ledger.signs import Signs, decide_signs
from engine.inventory.tables.ledger.stockouts import stockouts
from engine.inventory.tables.ledger.units import unit_factors
from engine.inventory.tables.outline import outline_of
from engine.inventory.tables.time.calendar import Calendar, spacing_of
from engine.inventory.tables.time.rows import row_times
from engine.notices import note, warning
from engine.numerics.arrays import Floats, Mask
from engine.progress import Progress, checkpoint
from engine.reading import Labels, Table, Values, code_key
from engine.reading.questions import Choice, Question, Unsettled, ask

LEFT_OUT = {
    Movement.RECEIPT: Fate("a receipt, not demand", "receipt"),
    Movement.TRANSFER: Fate("a transfer, not demand", "transfer"),
    Movement.COUNT: Fate("a stock count or adjustment, not demand", "stock count"),
    Movement.OTHER: Fate("not a movement that counts as demand", "other movement"),
}
_REVERSED = Fate("reversed, or a reversal", "reversed or reversing entry", "reversed or reversing entries")
_RETURN = Fate("a return, taken off the demand")
_UNMATCHED = Fate("a return of nothing that the table issued", "unmatched return")
_PART_PERIOD = Fate("in a part period at the table's end", "row in a part period", "rows in part periods")
_NO_STOCK = Fate("out of stock", "row without stock", "rows without stock")
_STEPS = 5


def read_entries(source: DemandTable, table: Table, progress: Progress) -> DemandRead:
    return _Reader(source, table, progress).read()


class _Reader:
    """Sorts out the rows that hold data when it is made, and reads them as a ledger in `read`."""

    def __init__(self, source: DemandTable, table: Table, progress: Progress) -> None:
        self.source, self.columns, self._progress = source, source.details or LedgerColumns(), progress
        self.account = account = RowAccount(table, "demand table")
        self._step(0)
        self.questions: list[Question] = []
        if source.counts_rows:
            self.column = needed_column(table, source.item or source.dates, "the demand")
            blank = ~labels_in(table, table.name(self.column)).where(bool)
            amounts = Values(np.where(blank, np.nan, 1.0), blank, np.full(blank.size, "", object))
        else:
            self.column = needed_column(table, source.quantity, "the demand")
            amounts = table.numbers(self.column)
        beside = table.numbers(table.find(self.columns.receipts)) if self.columns.receipts else amounts
        has_number = np.isfinite(amounts.values) | np.isfinite(beside.values)
        need_numbers(has_number & table.kept, source.quantity)
        self._step(1)
        self.times = times = row_times(source, table, has_number)
        checkpoint()
        self.outline = outline = outline_of(
            table, times.timed, has_number, source.item, self.columns.document
        )
        self.days, self.quantities = outline.filled_down(times.times.values), np.nan_to_num(amounts.values)
        if (returned := numbers_in(table, self.columns.returns)) is not None:
            sign = 1 if np.sign(self.quantities).sum() >= 0 else -1
            self.quantities = self.quantities - sign * np.abs(np.nan_to_num(returned))
        self.notices = [*times.notices, *amounts.notices]
        self._step(2)
        self.items = self._merged_codes(outline.items(source.item, source.sections))
        self.locations = outline.labels(source.location)
        if times.column is not None:
            account.leave_out(~outline.data & amounts.blank & beside.blank, NO_DATA)
            account.skip(~outline.data, times.column, times.faults)
        else:
            account.leave_out(~outline.data & amounts.blank, NO_DATA)
            account.skip(~outline.data, self.column, amounts.reasons)
        if self.columns.status:
            account.leave_out(cancelled(self.columns.status, outline.labels(self.columns.status)), CANCELLED)
        skip_nameless(account, source, self.items)
        if source.asks:
            self._weigh(checks.unpriced(source, outline, self.items, self.quantities, account.live))
            self._weigh(checks.charges(source, outline, self.items, account.live))
        self.unread = account.live & ~has_number & ~amounts.blank
        rows = np.flatnonzero(account.live)
        series = self.items.codes[rows] * len(self.locations.names) + self.locations.codes[rows]
        self.days = self.days.copy()
        self.days[rows] = times.in_sequence(self.days[rows], series)
        account.skip(self.unread, self.column, amounts.reasons)
        if (empty := int((account.live & amounts.blank & beside.blank).sum())) and not source.is_dated:
            self.notices.append(
                note("empty-cells", f"Demand is taken as zero in {words.counted(empty, 'empty cell')}.")
            )
        if not account.live.any():
            raise FractileError("Every row of the demand table is left out. Check its columns and filters.")

    def read(self) -> DemandRead:
        source, account = self.source, self.account
        self._step(3)
        rows = np.flatnonzero(account.live)
        codes = self.items.codes[rows], self.locations.codes[rows]
        entries = Entries(rows, *codes, self.days[rows], self.quantities[rows])
        flows = flows_of(entries, account.table.name(self.column), self.columns, self.outline)
        entries, units = self._in_one_unit(flows.entries)
        signs = decide_signs(entries, flows.types, source, flows.directed)
        issues = signs.matching(Movement.ISSUE)
        if not issues.any():
            names = words.listed(f'"{kind.name}"' for kind in signs.types[:12])
            reason = (
                f"None of the movements counts as demand. They are {names}. Choose which do (--demand-types)."
            )
            choices = (
                Choice(f'"{kind.name}"', {"more_types": (TypeChoice(kind.name, Movement.ISSUE),)})
                for kind in signs.types[:6]
            )
            raise Unsettled(reason, [ask(source, "types", "Which type of movement is demand?", *choices)])
        if (
            source.asks
            and source.is_dated
            and self._weigh(checks.far_dates(source, self.days, self._spread(entries, issues)))
        ):
            return self.read()
        self._step(4)
        series = series_of(self.items, self.locations, self._spread(entries, issues))
        sizes = self._net_sizes(replace(entries, items=series.nearest[rows] + 1), signs)
        spanning = self._spread(
            entries, issues & ((sizes != 0) | (entries.sizes == 0)) | (issues & ~sizes.any())
        )
        calendar = self.times.calendar(self.days[spanning | (self.unread & (not source.is_dated))])
        used = (issues | (sizes != 0)) & (series.nearest[rows] >= 0)
        panel = DemandGrid.summed(
            series.names, calendar, series.nearest[rows[used]], entries.days[used], sizes[used]
        )
        if calendar.totals:
            self._hide_unknown_periods(panel, series)
            panel.allow_for_part_period(source.last_is_whole)
        if flows.closing is not None and source.skip_stockouts and panel.amounts.shape[1] == calendar.count:
            owners = series.exact[rows]
            in_stock, to_order = stockouts(flows.entries, flows.closing, owners, issues, calendar)
            panel.allow_for_stockouts(in_stock, to_order)
            idle = issues & (entries.sizes == 0) & (flows.closing == 0) & ~to_order[owners]
            account.leave_out(self._spread(entries, idle), _NO_STOCK)
        panel.notices += [*account.notices, *self.notices, *signs.notices, *series.notices]
        counted = self._settle_account(entries, signs, calendar)
        suppliers = series.last_labels(self.outline.labels(source.supplier), rows[entries.sequence])
        questions = (
            *signs.questions,
            *self.questions,
        )
        return DemandRead(
            panel,
            account,
            counted,
            [self.column],
            series.item_locations,
            suppliers,
            signs.types,
            units,
            questions,
        )

    def _weigh(self, suspects: checks.Suspects | None) -> bool:
        """Ask about these rows, and say whether they are left out."""
        if suspects:
            self.questions.append(suspects.question)
            if suspects.are_left_out:
                self.account.leave_out(suspects.rows, suspects.fate)
        return bool(suspects and suspects.are_left_out)

    def _merged_codes(self, items: Labels) -> Labels:
        found = merged(items, [code_key(name) for name in items.names])
        if twins := [name for name in set(items.names).difference(found.names) if name]:
            text = (
                f'Item codes that differ only in leading zeros, such as "{min(twins)}", are taken as one '
                "item."
            )
            self.notices.append(warning("codes-merged", text))
        return found

    def _in_one_unit(self, entries: Entries) -> tuple[Entries, dict[str, float]]:
        if not self.columns.unit:
            return entries, {}
        labels = self.outline.labels(self.columns.unit)
        units = Labels(labels.names, labels.codes[entries.rows])
        factors, conversions = unit_factors(entries.items, units, self.source.unit_sizes)
        self.notices += conversions.notices
        return replace(entries, quantities=np.round(entries.quantities * factors, 9)), conversions.factors

    def _net_sizes(self, entries: Entries, signs: Signs) -> Floats:
        """A total for a period has its returns in it, and undoes no other period's."""
        issues, returns = signs.matching(Movement.ISSUE), signs.matching(Movement.RETURN)
        if self.source.returns_by_period or not self.source.is_dated or spacing_of(entries.days):
            return entries.sizes * issues - entries.sizes * returns
        sizes, unmatched = net_of_returns(entries, issues, returns, signs.matching(Movement.RECEIPT))
        self.account.leave_out(self._spread(entries, unmatched), _UNMATCHED)
        return sizes

    def _hide_unknown_periods(self, panel: DemandGrid, series: Series) -> None:
        unread = self.unread & (series.nearest >= 0)
        if self.times.column is None:
            present = (self.account.live | unread) & (series.nearest >= 0)
            panel.observed[:] = False
            panel.observed[series.nearest[present], panel.calendar.periods_of(self.days[present])] = True
        panel.hide(series.nearest[unread], self.days[unread])

    def _settle_account(self, entries: Entries, signs: Signs, calendar: Calendar) -> str:
        account = self.account
        account.leave_out(self._spread(entries, signs.undone), _REVERSED)
        for movement, fate in LEFT_OUT.items():
            account.leave_out(self._spread(entries, signs.matching(movement)), fate)
        returns = self._spread(entries, signs.matching(Movement.RETURN)) & account.live
        account.leave_out(returns, _RETURN)
        account.leave_out(self._spread(entries, calendar.periods_of(entries.days) < 0), _PART_PERIOD)
        issues = words.counted(int(account.live.sum()), "row" if calendar.totals else "issue")
        less = f", less {words.counted(int(returns.sum()), 'return')}" if returns.any() else ""
        return f"{issues} counted as demand{less}"

    def _spread(self, entries: Entries, chosen: Mask) -> Mask:
        """A figure of each entry, put at its row of the table."""
        checkpoint()
        rows = np.zeros(self.days.size, bool)
        rows[entries.rows[chosen]] = True
        return rows

    def _step(self, done: int) -> None:
        self._progress(done, _STEPS, "Reading the demand")
