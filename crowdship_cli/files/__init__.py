"""From files to instances, pools and plans. `instances.read_instance` chooses the reader and finishes its draft."""
