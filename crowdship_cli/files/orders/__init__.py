"""From a table of orders to a draft: `reader.read_orders`."""
