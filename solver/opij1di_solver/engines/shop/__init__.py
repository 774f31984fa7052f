"""The engine for the classic open shop, O || Cmax. Start at `open_shop.py`."""
