"""Reading rows as if they had been pasted."""

from engine.inventory.inputs import InventoryInputs
from engine.inventory.tables.guessing import first_demand, first_orders
from engine.inventory.tables.records import read_records
from engine.notices import Level
from engine.reading import read_pasted


def pasted(rows):
    return read_pasted("\n".join("\t".join(map(str, row)) for row in rows))


def read(demand=None, orders=None, **choices):
    """The choices are about the demand table, if there is one."""
    demand_table = demand and first_demand(pasted(demand)).with_choices(**choices)
    order_table = orders and first_orders(pasted(orders)).with_choices(**({} if demand else choices))
    return read_records(InventoryInputs(demand_table=demand_table, order_table=order_table), None)


def codes(*holders):
    return {notice.code for holder in holders for notice in holder.notices}


def warned(records):
    return {notice.code for notice in records.notices if notice.level is not Level.NOTE}


def asked(records):
    """Each open question's choices, by its topic."""
    return {q.topic: [choice.label for choice in q.choices] for q in records.questions if q.is_open}


def amounts(records):
    return {name: history.amounts.tolist() for name, history in records.demand.items()}
