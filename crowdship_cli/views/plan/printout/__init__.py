"""The workbook's pages to print: what stands on them (`pages`), and how it is laid out on A4 (`layout`)."""
