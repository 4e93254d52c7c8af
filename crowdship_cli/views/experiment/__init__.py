"""An experiment as text, tables, figures and documents."""
