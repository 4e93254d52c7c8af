"""An experiment's figures, fit for a journal. `choice.py` says which of them a report gets."""
