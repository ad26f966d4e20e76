"""A whole price-time engine that speaks tapes, as a start for your own adapter.

    go run ./examples/conform engine python3 examples/conform/tiny.py

It needs Python 3.10. It prints only its trades, so it asks to be checked on fills alone.
"""

import sys
from dataclasses import dataclass
from decimal import Decimal


@dataclass
class Order:
    name: str
    series: str
    side: str
    size: int
    price: Decimal | None  # None for a market order
    filled: int = 0

    def rank(self, price):
        """Higher is more aggressive for this order's side."""
        return price if self.side == "buy" else -price

    def accepts(self, price):
        return self.price is None or self.rank(self.price) >= self.rank(price)


book = []  # every resting order, earliest first


def size_and_price(text):
    size, price = text.split("@")
    return int(size), None if price == "market" else Decimal(price)


def arrive(order, may_rest=True):
    others = [o for o in book if o.series == order.series and o.side != order.side]
    for other in sorted(others, key=lambda o: -o.rank(o.price)):  # stable, so by time at one price
        if order.size == 0 or not order.accepts(other.price):
            break
        size = min(order.size, other.size)
        buy, sell = (order, other) if order.side == "buy" else (other, order)
        print(f"> trade {order.series} {size}@{other.price} buy={buy.name} sell={sell.name}")
        for o in order, other:
            o.size, o.filled = o.size - size, o.filled + size
        if other.size == 0:
            book.remove(other)
    if order.size > 0 and order.price is not None and may_rest:
        book.append(order)


def replace(order, size, price):
    if size <= 0:
        return  # refused
    keeps_time = price == order.price and size <= order.size
    order.size, order.price = size, price
    if not keeps_time:
        book.remove(order)
        arrive(order)


def find(name):
    return next((o for o in book if o.name == name), None)


for line in sys.stdin:
    match line.split():
        case ["hello", "1"]:
            print("features price-time market ioc replace")
            print("strictness fills")
        case ["reset"]:
            book.clear()
        case ["day" | "at" | "class" | "series" | "open", *_]:
            pass
        case ["order", name, series, side, terms, *words]:
            arrive(Order(name, series, side, *size_and_price(terms)), "ioc" not in words)
        case ["cancel", name, *_]:
            if order := find(name):
                book.remove(order)
        case ["replace", name, terms, *words]:
            if order := find(name):
                size, price = size_and_price(terms)
                replace(order, size - order.filled if "total" in words else size, price)
        case _:
            print("error not understood:", line.strip())
    print("end", flush=True)
