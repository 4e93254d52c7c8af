"""From files of road distances and travel times to the matrices of a draft: `reader.add_roads`."""
