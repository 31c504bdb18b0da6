"""Signs, types, returns, units and stock-outs, against sums made by hand."""

from dataclasses import replace

import pytest

from engine.errors import Cancelled, FractileError
from engine.inventory.inputs import InventoryInputs
from engine.inventory.table_inputs import Movement, TypeChoice, UnitSize
from engine.inventory.tables.guessing import first_demand, guess_inputs
from engine.inventory.tables.records import read_records
from engine.inventory.tables.vocabulary.movements import movement_named
from engine.inventory.units import Period
from engine.reading import Edit, Filter
from tests.exports.reading import records_from
from tests.inventory.histories import day
from tests.inventory.tables.pasting import amounts, asked, codes, pasted, read, warned

WEEKS = 14


def ledger(*more, issue="Sale", size=lambda n: -2 - n % 2):
    """With 17 and 18 issued in turn each week."""
    rows = [[day(n), "A", issue, size(n)] for n in range(7 * WEEKS)]
    return [
        ["Date", "Item", "Movement type", "Qty"],
        *sorted([*rows, *([day(n), "A", *rest] for n, *rest in more)], key=lambda row: row[0]),
    ]


def untyped(rows):
    return [[date, item, size] for date, item, _, size in rows]


def weeks(**changes):
    return {"A": [17 + week % 2 + changes.get(f"w{week}", 0) for week in range(WEEKS)]}


@pytest.mark.parametrize(
    ("meaning", "labels"),
    [
        (
            Movement.ISSUE,
            "Sales Receipt|Goods issue for order|Warenausgang|Salida por venta|WZ|销售出库|Расход",
        ),
        (Movement.RETURN, "Sales return|Credit Memo|Retour client|Storno Warenausgang|销售退货"),
        (
            Movement.RECEIPT,
            "Purchase Return|Return to vendor|Wareneingang|Storno Wareneingang|Inbound shipment",
        ),
        (Movement.TRANSFER, "Transfer out|Umlagerung|Traspaso de salida|Перемещение"),
        (Movement.COUNT, "Negative Adjmt.|Stock Reconciliation|Inventurdifferenz|Ajuste"),
        (Movement.OTHER, "Scrap issue|Verschrottung|Merma"),
        (None, "Z61|Tissue|Discount"),
    ],
)
def test_a_types_name_tells_what_it_is(meaning, labels):
    assert {label: movement_named(label) for label in labels.split("|")} == dict.fromkeys(
        labels.split("|"), meaning
    )


def test_the_sentence_and_each_rows_reason():
    more = (
        (3, "Purchase", 90),
        (50, "Purchase", 90),
        (9, "Transfer", -30),
        (20, "Adjustment", -4),
        (22, "Sale", 1),
    )
    records = read(ledger(*more))
    assert amounts(records) == weeks(w3=-1) and not warned(records)
    assert (
        records.sentence
        == "98 issues counted as demand, less 1 return; 2 receipts, 1 transfer and 1 stock count left out."
    )
    reading = records.demand_reading
    assert reading.table.rows[reading.reasons == "a transfer, not demand"].tolist() == [13]


def test_a_return_undoes_its_issue_in_whichever_week_that_was():
    rows = ledger((6, "Sale", -40), (15, "Return", 30), (-3, "Return", 5))
    assert amounts(read(rows)) == weeks(w0=10)
    assert "1 unmatched return" in read(rows).sentence
    assert amounts(read(rows, returns_by_period=True)) == weeks(w0=40, w2=-17)


def test_a_reversed_receipt_is_neither_demand_nor_a_return():
    unsigned = ledger(
        (3, "Receipt", 200), (30, "Receipt", 90), (31, "Reversal", 90), size=lambda n: 2 + n % 2
    )
    assert amounts(read(unsigned)) == weeks()
    assert amounts(read(untyped(ledger((3, "", 200), (30, "", 900), (32, "", -900))))) == weeks()


def test_an_item_that_is_replaced_one_for_one_keeps_its_demand():
    rows = untyped(ledger(*((n, "", 2 + n % 2) for n in range(7 * WEEKS))))
    assert amounts(read(rows)) == weeks()
    assert "movement-types" in warned(read(rows))


def test_a_type_that_tells_nothing_is_warned_of_until_it_is_chosen(write_csv):
    rows = ledger((3, "G7", 200), (9, "X2", -30), issue="K1")
    assert amounts(read(rows)) == weeks(w1=30)
    assert '"X2" (1 row) as demand' in read(rows).notices[0] and "--demand-types" in read(rows).notices[0]
    chosen = read(rows, types=(TypeChoice("X2", Movement.TRANSFER),))
    assert amounts(chosen) == weeks() and not warned(chosen)
    path = write_csv("ledger.csv", rows)
    assert amounts(records_from(path, "--lead-time", 5, "--demand-types", "k1")) == weeks()
    assert warned(records_from(path, "--lead-time", 5, "--demand-types", "K1,K9")) == {"absent-types"}
    with pytest.raises(FractileError, match='They are "K1", '):
        records_from(path, "--lead-time", 5, "--demand-types", "K9")


def test_without_types_the_signs_can_be_named(write_csv):
    path = write_csv("ledger.csv", untyped(ledger((3, "", 2), (31, "", 3), (60, "", 1))))
    assert sum(amounts(records_from(path, "--lead-time", 5))["A"]) == 245 - 6
    assert amounts(records_from(path, "--lead-time", 5, "--return-types", "")) == weeks()


def test_a_running_balance_gives_unsigned_rows_their_direction():
    rows, stock = [["Datum", "Artikel", "Zahl 1", "Zahl 2"]], 50
    for date, item, _, size in ledger(*((n, "", 35) for n in range(5, 98, 14)))[1:]:
        stock += size
        rows.append([date, item, stock, abs(size)])
    for table in (rows, [rows[0], *rows[:0:-1]]):
        assert amounts(read(table)) == weeks() and not warned(read(table))


def test_two_columns_that_could_be_the_demand_are_both_named():
    rows = [["Date", "Qty A", "Qty B"], *([day(n // 2), 3 + n % 4, 1 + n % 5] for n in range(60))]
    assert asked(read(rows)) == {"quantity": ['"Qty A" (in all: 270)', '"Qty B" (in all: 180)']}
    assert not asked(read(rows, quantity="Qty B"))


def test_a_column_of_returns_beside_the_sales():
    rows = [
        ["Date", "Item", "Sold", "Returned"],
        *([day(n), "A", 2 + n % 2, int(n == 8)] for n in range(7 * WEEKS)),
    ]
    assert amounts(read(rows)) == weeks(w1=-1)


def test_units_are_converted_where_their_size_is_known_and_otherwise_named():
    def rows(unit, usual="pcs"):
        return [
            ["Date", "Item", "Qty", "UoM"],
            *([day(n), "A", 2 + n % 2, unit if n == 0 else usual] for n in range(98)),
        ]

    assert amounts(read(rows("Box of 10"))) == weeks(w0=18)
    assert amounts(read(rows("g", "kg")))["A"] == pytest.approx(weeks(w0=-1.998)["A"])
    assert warned(read(rows("Box"))) == {"mixed-units"}
    sized = read(rows("Box"), unit_sizes=(UnitSize("box", 6),))
    assert amounts(sized) == weeks(w0=10) and not warned(sized)


def test_days_out_of_stock_are_left_out():
    empty = {*range(14, 21), 30, 31}
    rows = [
        ["Date", "Issued", "Closing stock"],
        *([day(n), *((0, 0) if n in empty else (10, 50 + n % 9))] for n in range(98)),
    ]
    history = read(rows).demand[""]
    assert history.known.tolist() == [70] * 13 and not history.observed[2]
    assert (history.amounts.size, history.last_date) == (WEEKS, day(97))
    assert read(rows, period=Period.DAY).demand[""].known.tolist() == [10] * 89
    assert read(rows, skip_stockouts=False).demand[""].known.tolist()[2:5] == [0, 70, 50]


def test_a_ledgers_balance_shows_a_stockout_unless_the_item_is_bought_to_order():
    def rows(changes):
        stock, found = 0, [["Date", "Item", "Change", "Balance"]]
        for n, change in changes:
            stock += change
            found.append([day(n), "A", change, stock])
        return found

    changes = [(0, 35), *((n, -1) for n in range(35)), (49, 80), *((n, -1) for n in range(49, 98))]
    assert read(rows(changes)).demand["A"].known.tolist() == [7] * 12
    to_order = read(rows([step for n in range(0, 98, 4) for step in ((n, 9 + n), (n + 1, -9 - n))])).demand[
        "A"
    ]
    assert to_order.observed is None and "mostly-out-of-stock" in codes(to_order)


def test_an_item_at_two_locations_has_two_histories():
    places = (("A", "North", 1), ("A", "South", 2), ("B", "North", 3))
    rows = [["Date", "Item", "Warehouse", "Qty"], *([day(n), *place] for n in range(98) for place in places)]
    orders = [
        ["Item", "Warehouse", "Ordered", "Received"],
        ["A", "North", day(1), day(9)],
        ["A", "South", day(3), ""],
    ]
    records = read(rows, orders)
    assert amounts(records) == {"A @ North": [7] * 14, "A @ South": [14] * 14, "B": [21] * 14}
    assert records.item_and_location("A @ South") == ("A", "South") and records.item(
        "A @ South"
    ).orders.received == [8]
    assert [order.location for order in records.orders.outstanding["a"]] == ["South"]
    assert amounts(read(rows, location=""))["A"] == [21] * 14


def test_a_cancelled_order_takes_its_further_lines_with_it():
    rows = [["Name", "Email", "Created at", "Cancelled at", "Lineitem sku", "Lineitem quantity"]]
    for n in range(98):
        rows += [
            [f"#{n}", "a@b.c", day(n), day(n) if n == 8 else "", "A", 1],
            [f"#{n}", "", day(n), "", "B", 2],
        ]
    assert [history[:3] for history in amounts(read(rows)).values()] == [[7, 6, 7], [14, 12, 14]]


def test_a_stray_row_without_a_date_is_not_given_the_one_above():
    rows = ledger()
    rows[9][0] = ""
    assert amounts(read(rows)) == weeks(w1=-2) and "A10: no date" in read(rows).notices[0]


def test_a_code_may_look_like_a_decimal_and_a_missing_one_is_no_item():
    rows = [["Date", "Material", "Qty"], *([day(n), f"500.31{n % 2}", 2 + n % 3] for n in range(98))]
    records = read([*rows, [day(5), "n/a", 1], [day(5), "#REF!", 1]])
    assert records.items == ["500.310", "500.311"] and "no item is named" in records.notices[0]


def test_filters_edits_and_the_decimal_mark_apply_as_on_the_fit_page():
    rows = [["Date", "Item", "Qty"], *([day(n), item, "1.000"] for n in range(98) for item in "AB")]
    choices = {
        "decimal": ",",
        "filters": (Filter(1, text="A"),),
        "edits": (Edit(2, 2, "8"),),
        "excluded": (4,),
    }
    assert amounts(read(rows, **choices))["A"][:2] == [5008, 7000]


def test_a_ledger_with_two_dates_is_no_table_of_orders():
    rows = [[*row, row[0]] for row in ledger((3, "Purchase", 90))]
    rows[0][-1] = "Document date"
    found = guess_inputs(pasted(rows))
    assert found.demand_table.dates == "Date" and found.order_table is None


def test_reading_reports_its_steps_and_can_be_cancelled():
    def stop_halfway(done, total, label):
        if total and done > total / 2:
            raise Cancelled

    inputs = InventoryInputs(demand_table=replace(first_demand(pasted(ledger())), period=Period.DAY))
    with pytest.raises(Cancelled):
        read_records(inputs, None, stop_halfway)
    assert read_records(inputs, None).demand["A"].amounts.size == 98
