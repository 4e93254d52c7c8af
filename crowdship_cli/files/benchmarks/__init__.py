"""From Solomon and VRPLIB files to a draft."""
