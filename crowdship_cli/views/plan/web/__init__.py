"""A plan as one HTML file that needs no network. Bokeh draws the map and the charts, and its script is inlined."""
