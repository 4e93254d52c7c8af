"""Methods that play a day as it happens: each decision is made from the orders that are known by then."""
